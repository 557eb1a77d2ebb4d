#pragma once

// The state that lives as long as a capture file is open.

#include <map>
#include <string>

#include "wireshark-plugin/history.hpp"
#include "wireshark-plugin/wireshark.hpp"

namespace uhftap::plugin {

/// A TCP connection or a USB device that carries reader traffic.
struct Carrier {
    History::Line* line;
    bool host_has_lower_end;  ///< For TCP: which of the two ends, in any fixed order, is the host.
};

struct OpenFile {
    History history;
    History::Line* own_capture = nullptr;
    std::map<std::uint32_t, Carrier> connections;             ///< By Wireshark's conversation index.
    std::map<std::string, Carrier, std::less<>> usb_devices;  ///< By "bus.device".

    History::Line& add_line();
};

OpenFile& open_file();

/// Frees it all.
void close_file();

std::int64_t time_of(const packet_info* packet);

}  // namespace uhftap::plugin
