#include "cli/replay/script.hpp"

#include <fmt/core.h>
#include <algorithm>
#include <utility>

#include "capture/error.hpp"
#include "dissect/core/frame.hpp"

namespace uhftap::cli::replay {

void read_alone(const Item& item, Item& alone) {
    static_cast<Piece&>(alone) = item;
    alone.direction = item.direction;
    alone.is_command = item.is_command;
    read_piece(alone, {});
}

void Script::regroup_by_cause() {
    std::stable_sort(chunks.begin(), chunks.end(),
                     [](const Chunk& one, const Chunk& other) { return one.cause < other.cause; });
    for (Turn& turn : turns) turn.first_chunk = turn.chunk_count = 0;
    for (std::uint32_t index = 0; index < chunks.size(); ++index) {
        Turn& turn = turns[chunks[index].cause];
        if (turn.chunk_count++ == 0) turn.first_chunk = index;
    }
}

void ScriptWriter::add(const Packet& packet) {
    if (packet.kind != PacketKind::data || packet.payload.empty()) return;
    const std::int64_t time_ns = std::max<std::int64_t>(packet.time_ns, 0);
    now_ += std::clamp(Duration(time_ns - last_time_ns_.value_or(time_ns)), Duration(), longest_pause_);
    last_time_ns_ = time_ns;
    auto& reads = reads_[static_cast<std::size_t>(packet.direction)];
    reads.push_back({(reads.empty() ? 0 : reads.back().end) + packet.payload.size(), now_});
}

const ScriptWriter::Read& ScriptWriter::read_with(const Item& item, std::size_t byte) {
    auto& reads = reads_[static_cast<std::size_t>(item.side)];
    while (reads.front().end <= item.offset + byte) reads.pop_front();
    return reads.front();
}

void ScriptWriter::add(const Item& item) {
    if (item.line_settings) (script_.bytes.empty() ? script_.turns.front().line : new_line_) = item.line_settings;
    if (item.kind == ItemKind::event) return;
    if (script_.turns.size() + script_.chunks.size() >= Script::most_parts ||
        script_.bytes.size() >> 20 >= Script::most_mib) {
        throw Error(
            fmt::format("the capture is too long to replay: the limit is {} million frames or {} MiB; split it "
                        "with editcap",
                        Script::most_parts / 1'000'000, Script::most_mib));
    }
    // Bytes that nobody is known to have sent count as the reader's: a program can be tried with them, a reader not.
    item.direction == Direction::host ? add_turn(item) : add_chunks(item);
    script_.bytes.insert(script_.bytes.end(), item.bytes.begin(), item.bytes.end());
}

void ScriptWriter::add_turn(const Item& item) {
    read_alone(item, alone_);
    meaning_.read(alone_, rules_);
    script_.turns.push_back({.number = item.number,
                             .meaning = meaning_.hash(),
                             .topic = meaning_.topic(),
                             .command = item.kind == ItemKind::frame ? item.command : nullptr,
                             .start = read_with(item, 0).time,
                             .end = read_with(item, item.bytes.size() - 1).time,
                             .at = static_cast<std::uint32_t>(script_.bytes.size()),
                             .size = static_cast<std::uint32_t>(item.bytes.size()),
                             .first_chunk = static_cast<std::uint32_t>(script_.chunks.size()),
                             .line = std::exchange(new_line_, std::nullopt)});
}

void ScriptWriter::add_chunks(const Item& item) {
    auto& turns = script_.turns;
    auto cause = turns.end() - 1;
    if (item.request && item.request->number == cause->number) {
        cause->answer = std::max(cause->answer, item.more_follows ? Turn::Answer::open_ended : Turn::Answer::complete);
    } else if (item.request) {
        cause = std::partition_point(turns.begin(), cause,
                                     [&](const Turn& turn) { return turn.number < item.request->number; });
    }
    for (std::size_t done = 0; done < item.bytes.size();) {
        const Read& read = read_with(item, done);
        const std::size_t end = std::min<std::uint64_t>(item.bytes.size(), read.end - item.offset);
        script_.chunks.push_back({read.time, static_cast<std::uint32_t>(script_.bytes.size() + done),
                                  static_cast<std::uint32_t>(end - done),
                                  static_cast<std::uint32_t>(cause - turns.begin()), done != 0});
        ++turns.back().chunk_count;
        done = end;
    }
}

}  // namespace uhftap::cli::replay
