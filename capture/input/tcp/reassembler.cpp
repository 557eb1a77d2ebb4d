#include "capture/input/tcp/reassembler.hpp"

#include <tins/tcp_ip/data_tracker.h>
#include <utility>

namespace uhftap::capture {

struct Reassembler::Tracker : Tins::TCPIP::DataTracker {
    using DataTracker::DataTracker;
};

Reassembler::Reassembler(std::uint32_t first_sequence) : tracker_(std::make_unique<Tracker>(first_sequence)) {}

Reassembler::~Reassembler() = default;

std::vector<std::uint8_t> Reassembler::add(std::uint32_t sequence, Bytes payload) {
    // Half the circle away, libtins can take a segment's start for old and its end for new, and slice past its end.
    constexpr std::uint32_t window = 1U << 30;
    if (sequence - expected() + window > 2 * window) return {};
    tracker_->process_payload(sequence, {payload.begin(), payload.end()});
    return std::exchange(tracker_->payload(), {});
}

std::vector<std::uint8_t> Reassembler::skip_to(std::uint32_t sequence) {
    // Not advance_sequence, which walks every segment that waits.
    tracker_->sequence_number(sequence);
    return add(sequence, {});
}

std::uint32_t Reassembler::expected() const {
    return tracker_->sequence_number();
}

std::optional<std::uint32_t> Reassembler::end_of_gap() const {
    const auto& waiting = tracker_->buffered_payload();
    if (waiting.empty()) return std::nullopt;
    const auto next = waiting.lower_bound(expected());
    return (next != waiting.end() ? next : waiting.begin())->first;
}

}  // namespace uhftap::capture
