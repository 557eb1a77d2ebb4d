// Reader traffic inside TCP and USB, found by a strict heuristic or named with Decode As.

#include "dissect/core/survey.hpp"
#include "wireshark-plugin/display.hpp"
#include "wireshark-plugin/dissectors.hpp"
#include "wireshark-plugin/open_file.hpp"
#include "wireshark-plugin/registry.hpp"

namespace uhftap::plugin {
namespace {

dissector_handle_t tcp_handle = nullptr;

Place place_of(tvbuff_t* payload, const packet_info* packet) {
    return {packet->num, static_cast<std::uint32_t>(tvb_raw_offset(payload)) << 16 ^ tvb_captured_length(payload)};
}

bool is_new(tvbuff_t* payload, const packet_info* packet) {
    return !PINFO_FD_VISITED(packet) && tvb_captured_length(payload) != 0 &&
           open_file().history.find(place_of(payload, packet)).empty();
}

void feed(const Carrier& carrier, Direction sender, tvbuff_t* payload, const packet_info* packet) {
    carrier.line->feed({.time_ns = time_of(packet), .direction = sender, .payload = bytes_of(payload)},
                       place_of(payload, packet));
}

/// Returns 0 for a payload that the first pass did not take, so that every pass claims the same ones.
int show_kept(tvbuff_t* payload, packet_info* packet, proto_tree* tree) {
    const History::Found records = open_file().history.find(place_of(payload, packet));
    if (records.empty()) return 0;
    col_set_str(packet->cinfo, COL_PROTOCOL, "UHF");
    col_clear(packet->cinfo, COL_INFO);
    show(records, payload, packet, tree, tree);
    return static_cast<int>(tvb_captured_length(payload));
}

bool is_from_lower_end(const packet_info* packet) {
    const int order = cmp_address(&packet->src, &packet->dst);
    return order != 0 ? order < 0 : packet->srcport < packet->destport;
}

/// The first frames say who is who. Failing that, a reader listens, and its port is the lower one.
bool is_sent_by_host(tvbuff_t* payload, const packet_info* packet) {
    const Survey found = survey(bytes_of(payload));
    return found.commands != found.replies ? found.commands > found.replies : packet->srcport > packet->destport;
}

int dissect_tcp(tvbuff_t* payload, packet_info* packet, proto_tree* tree, void* /*data*/) {
    if (is_new(payload, packet)) {
        OpenFile& file = open_file();
        const std::uint32_t index = find_or_create_conversation(packet)->conv_index;
        const bool is_lower = is_from_lower_end(packet);
        if (!file.connections.contains(index))
            file.connections[index] = {&file.add_line(), is_sent_by_host(payload, packet) == is_lower};
        const Carrier& connection = file.connections[index];
        feed(connection, is_lower == connection.host_has_lower_end ? Direction::host : Direction::reader, payload,
             packet);
    }
    return show_kept(payload, packet, tree);
}

Boolean claim_tcp(tvbuff_t* payload, packet_info* packet, proto_tree* tree, void* data) {
    if (PINFO_FD_VISITED(packet)) return show_kept(payload, packet, tree) != 0;
    if (!is_reader_traffic(bytes_of(payload))) return false;
    conversation_set_dissector_from_frame_number(find_or_create_conversation(packet), packet->num, tcp_handle);
    return dissect_tcp(payload, packet, tree, data) != 0;
}

/// One end of a transfer is "host" and the other "bus.device.endpoint".
std::string_view device_of(packet_info* packet) {
    const std::string_view end =
        address_to_str(packet->pool, packet->p2p_dir == P2P_DIR_SENT ? &packet->dst : &packet->src);
    return end.substr(0, end.rfind('.'));
}

void feed_usb(tvbuff_t* payload, packet_info* packet, bool needs_proof) {
    if (!is_new(payload, packet)) return;
    OpenFile& file = open_file();
    const std::string_view name = device_of(packet);
    auto device = file.usb_devices.find(name);
    if (device == file.usb_devices.end()) {
        if (needs_proof && !is_reader_traffic(bytes_of(payload))) return;
        device = file.usb_devices.emplace(name, Carrier{&file.add_line(), false}).first;
    }
    feed(device->second, packet->p2p_dir == P2P_DIR_SENT ? Direction::host : Direction::reader, payload, packet);
}

/// Decode As names a whole device, so control and interrupt transfers come here too.
int dissect_usb(tvbuff_t* payload, packet_info* packet, proto_tree* tree, void* data) {
    if (data == nullptr || !is_bulk_transfer(data)) return 0;
    feed_usb(payload, packet, false);
    return show_kept(payload, packet, tree);
}

Boolean claim_usb(tvbuff_t* payload, packet_info* packet, proto_tree* tree, void* /*data*/) {
    feed_usb(payload, packet, true);
    return show_kept(payload, packet, tree) != 0;
}

}  // namespace

void hand_off_carriers() {
    const int protocol = registry().shared_protocol;
    tcp_handle = register_dissector("uhf", dissect_tcp, protocol);
    dissector_add_for_decode_as_with_preference("tcp.port", tcp_handle);
    heur_dissector_add("tcp", claim_tcp, "UHF RFID reader over TCP", "uhf_tcp", protocol, HEURISTIC_ENABLE);

    dissector_handle_t usb_handle = register_dissector("uhf.usb", dissect_usb, protocol);
    dissector_add_for_decode_as("usb.device", usb_handle);
    dissector_add_for_decode_as("usb.product", usb_handle);
    heur_dissector_add("usb.bulk", claim_usb, "UHF RFID reader over USB bulk", "uhf_usb", protocol, HEURISTIC_ENABLE);
}

}  // namespace uhftap::plugin
