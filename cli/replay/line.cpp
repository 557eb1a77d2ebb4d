#include "cli/replay/line.hpp"

#include <algorithm>
#include <filesystem>
#include <utility>

#include "cli/output/console.hpp"

namespace uhftap::cli::replay {
namespace {

LineSettings first_line_of(const Plan& plan, const Script& script) {
    LineSettings line{.baud = script.family->usual_baud};
    // Settings that the host made before its first command count, whatever the reader had sent by then.
    for (const Turn& turn : std::span(script.turns).first(std::min<std::size_t>(script.turns.size(), 2))) {
        line = turn.line.value_or(line);
    }
    line.baud = plan.baud.value_or(line.baud);
    return line;
}

}  // namespace

Line::Line(const Plan& plan, const Script& script, Decoder::Sink sink)
    : plan_(plan),
      family_(*script.family),
      line_(first_line_of(plan, script)),
      port_(plan.address, {.line = line_, .warn = tell}, plan.peer),
      decoder_({.family = script.family}, std::move(sink)) {
    if (plan.target) writer_.emplace(*plan.target, nullptr);
    if (plan.address.is_network()) return;
    note({.time_ns = capture::now_ns(), .kind = PacketKind::line_settings, .payload = payload_of(line_)});
}

void Line::note(Packet packet) {
    // Bytes that came during a write are noted after it.
    last_time_ns_ = packet.time_ns = std::max(packet.time_ns, last_time_ns_);
    packet.protocol_hint = family_.hint;
    ++packets_;
    if (writer_) writer_->add(packet);
    decoder_.feed(packet);
}

capture::Port::Arrival Line::read(Duration limit) {
    const auto arrival = port_.read(std::max(limit, Duration()));
    if (arrival.outcome == Outcome::done) note(arrival.packet);
    return arrival;
}

Outcome Line::write(Bytes bytes) {
    note({.time_ns = capture::now_ns(), .direction = opposite(plan_.peer), .payload = bytes});
    return port_.write(bytes, plan_.limit());
}

void Line::set_line(const LineSettings& line) {
    if (plan_.address.is_network() || std::exchange(line_, line) == line) return;
    port_.set_line(line);
    note({.time_ns = capture::now_ns(), .kind = PacketKind::line_settings, .payload = payload_of(line)});
}

std::optional<std::string> Line::finish() {
    decoder_.finish();
    const auto trouble = writer_ ? writer_->finish() : std::nullopt;
    return trouble ? std::optional(trouble->text) : std::nullopt;
}

void Line::abandon() {
    writer_.reset();
    std::error_code ignored;
    if (plan_.target && std::filesystem::is_regular_file(plan_.target->path, ignored)) {
        std::filesystem::remove(plan_.target->path, ignored);
    }
}

}  // namespace uhftap::cli::replay
