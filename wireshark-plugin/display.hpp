#pragma once

#include "wireshark-plugin/history.hpp"
#include "wireshark-plugin/wireshark.hpp"

namespace uhftap::plugin {

inline Bytes bytes_of(tvbuff_t* buffer) {
    const unsigned size = tvb_captured_length(buffer);
    return {tvb_get_ptr(buffer, 0, static_cast<int>(size)), size};
}

/// Adds a payload's items to the columns, the tree and the expert infos. Events go under `event_tree`.
void show(const History::Found& records, tvbuff_t* payload, packet_info* packet, proto_tree* tree,
          proto_tree* event_tree);

}  // namespace uhftap::plugin
