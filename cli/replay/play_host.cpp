#include <fmt/core.h>
#include <algorithm>

#include "cli/output/console.hpp"
#include "cli/replay/roles.hpp"

namespace uhftap::cli::replay {
namespace {

using namespace std::chrono_literals;

constexpr Duration look_period = 25ms;
/// An answer with no last frame has ended after this much silence.
constexpr Duration lull = 300ms;
constexpr int most_silent_turns = 5;

class Interview {
public:
    Interview(const Plan& plan, const Script& script, const Answered& answered, Line& line)
        : plan_(plan), script_(script), answered_(answered), line_(line) {}

    bool run() {
        const Outcome arrival = line_.port().wait_for_peer(plan_.limit());
        if (arrival == Outcome::interrupted) fail("interrupted");
        if (arrival == Outcome::timed_out) {
            fail(fmt::format("no reader came to {} within {}; --timeout sets this limit", plan_.address.text,
                             text_of(plan_.limit())));
        }
        for (const Turn& turn : script_.turns) {
            if (has_failed_) break;
            play(turn, &turn == &script_.turns.back() ? nullptr : &turn + 1);
        }
        // Anything that follows the last answer counts too.
        listen_until(Clock::now() + std::min(lull, plan_.limit()), [] { return false; });
        return !has_failed_;
    }

private:
    void play(const Turn& turn, const Turn* next) {
        send(turn);
        const auto sent = Clock::now();
        const Duration recorded = script_.finish_of(turn) - turn.end;
        const std::uint64_t packet = line_.packets();
        // Which tags an open-ended answer brings depends on how long it is listened to.
        if (turn.answer != Turn::Answer::complete) listen_until(sent + plan_.paced(recorded), [] { return false; });
        if (turn.chunk_count != 0) {
            std::size_t size = 0;
            for (const Chunk& chunk : script_.chunks_of(turn)) size += chunk.size;
            listen_until(Clock::now() + plan_.limit(recorded), [&] { return is_over(turn, packet, size); });
            note_silence(turn);
        }
        const Duration length = (next == nullptr ? script_.finish_of(turn) : next->start) - turn.end;
        listen_until(sent + plan_.paced(length), [] { return false; });
    }

    void send(const Turn& turn) {
        heard_ = 0;
        if (turn.size == 0) return;
        // A reader may drop the connection, as after a reset, and the port makes it again.
        if (!line_.port().connected()) {
            listen_until(Clock::now() + plan_.limit(), [&] { return line_.port().connected(); });
            if (!line_.port().connected()) return fail(fmt::format("the reader has gone from {}", plan_.address.text));
        }
        // The line was opened with the settings of the first command.
        if (turn.line && &turn != &script_.turns[1]) line_.set_line(*turn.line);
        if (line_.write(script_.bytes_of(turn)) == Outcome::timed_out) fail("the reader takes no more bytes");
    }

    [[nodiscard]] bool is_over(const Turn& turn, std::uint64_t packet, std::size_t recorded_size) const {
        const bool is_stream = turn.starts_stream() || turn.answer == Turn::Answer::none;
        if (!is_stream && answered_.wholly >= packet) return true;
        if (turn.answer == Turn::Answer::complete && !is_stream) return false;
        const bool has_begun = turn.answer == Turn::Answer::none ? heard_ != 0 : answered_.partly >= packet;
        return has_begun && (Clock::now() - last_heard_ >= lull || (is_stream && heard_ >= recorded_size));
    }

    void note_silence(const Turn& turn) {
        silent_turns_ = heard_ == 0 ? silent_turns_ + 1 : 0;
        if (silent_turns_ < most_silent_turns) return;
        fail(fmt::format("the reader answered none of {} commands in a row, up to #{}; check the port and --baud",
                         most_silent_turns, turn.number));
    }

    template <class Condition>
    void listen_until(Clock::time_point deadline, Condition is_done) {
        while (!has_failed_ && !is_done() && Clock::now() < deadline) {
            const auto arrival = line_.read(std::min(look_period, deadline - Clock::now()));
            if (arrival.outcome == Outcome::interrupted) fail("interrupted");
            if (arrival.outcome == Outcome::done && arrival.packet.kind == PacketKind::data) {
                heard_ += arrival.packet.payload.size();
                last_heard_ = Clock::now();
            } else if (Clock::now() - last_heard_ >= lull) {
                line_.settle();
            }
        }
    }

    void fail(const std::string& reason) {
        if (!has_failed_) tell(reason);
        has_failed_ = true;
    }

    const Plan& plan_;
    const Script& script_;
    const Answered& answered_;
    Line& line_;
    std::size_t heard_ = 0;  ///< Bytes, in this turn.
    Clock::time_point last_heard_ = Clock::now();
    int silent_turns_ = 0;
    bool has_failed_ = false;
};

}  // namespace

bool play_host(const Plan& plan, const Script& script, const Answered& answered, Line& line) {
    return Interview(plan, script, answered, line).run();
}

}  // namespace uhftap::cli::replay
