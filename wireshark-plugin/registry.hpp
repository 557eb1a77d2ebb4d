#pragma once

// Registers the decoders' declarations with Wireshark, and holds the handles that it gives back.

#include <vector>

#include "dissect/core/item.hpp"
#include "wireshark-plugin/wireshark.hpp"

namespace uhftap::plugin {

struct FieldHandle {
    int field = unregistered;
    int subtree = unregistered;
    ftenum type = FT_NONE;
};

struct Registry {
    int capture_protocol = unregistered;
    int shared_protocol = unregistered;
    std::vector<int> family_protocols;   ///< In the order of `all_families()`.
    std::vector<FieldHandle> fields;     ///< In the order of `all_fields()`.
    std::vector<expert_field> problems;  ///< In the order of `all_faults()`.

    // What only Wireshark shows.
    int magic = unregistered;
    int version = unregistered;
    int kind = unregistered;
    int direction = unregistered;
    int link = unregistered;
    int hint = unregistered;
    int time_invented = unregistered;
    int unread = unregistered;
    int sender = unregistered;
    int request_in = unregistered;
    int response_in = unregistered;
    int response_time = unregistered;
    int starts_in = unregistered;
    int fragment = unregistered;
    int header_subtree = unregistered;
    int item_subtree = unregistered;
    expert_field unreadable_packet = EI_INIT;
    expert_field snapped_packet = EI_INIT;

    // Preferences.
    int forced_hint = 0;
    Boolean swap = false;

    [[nodiscard]] int protocol_of(const Family* family) const;
};

const Registry& registry();

void register_protocols();

}  // namespace uhftap::plugin
