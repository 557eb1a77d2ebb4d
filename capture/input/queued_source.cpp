#include "capture/input/queued_source.hpp"

namespace uhftap::capture {

void PacketQueue::push(const Packet& packet) {
    if (empty()) {
        entries_.clear();
        payloads_.clear();
        next_ = 0;
    }
    entries_.push_back({packet, payloads_.size(), packet.payload.size()});
    payloads_.insert(payloads_.end(), packet.payload.begin(), packet.payload.end());
}

void PacketQueue::push(Packet where, EventCode code, std::string_view text) {
    const auto payload = payload_of(code, text);
    where.kind = PacketKind::event;
    where.payload = payload;
    push(where);
}

void PacketQueue::push(Packet where, const LineSettings& settings) {
    const auto payload = payload_of(settings);
    where.kind = PacketKind::line_settings;
    where.direction = Direction::unknown;
    where.payload = payload;
    push(where);
}

bool PacketQueue::pop(Packet& packet) {
    if (empty()) return false;
    const Entry& entry = entries_[next_++];
    packet = entry.packet;
    packet.payload = Bytes(payloads_).subspan(entry.offset, entry.size);
    return true;
}

bool QueuedSource::next(Packet& packet) {
    while (!queue_.pop(packet)) {
        if (ended_) return false;
        ended_ = !advance();
    }
    return true;
}

}  // namespace uhftap::capture
