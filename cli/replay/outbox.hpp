#pragma once

#include "cli/replay/plan.hpp"
#include "cli/replay/script.hpp"

namespace uhftap::cli::replay {

/// The reader's bytes that wait for their time.
class Outbox {
public:
    /// With more turns than this waiting, they go out without pauses.
    static constexpr std::size_t most_paced_turns = 1024;

    Outbox(const Script& script, const Plan& plan) : script_(script), plan_(plan) {}

    /// The turn's command has just come.
    void add(const Turn& turn, Clock::time_point now);

    [[nodiscard]] bool empty() const { return answers_.empty(); }
    /// Only unless `empty`.
    [[nodiscard]] Clock::time_point next_due() const;
    /// Takes the next read's worth of bytes, if it is due. They are valid until the next call.
    Bytes take(Clock::time_point now);

private:
    struct Answer {
        const Turn* turn;
        std::span<const Chunk> chunks;
        Clock::time_point asked;
        bool is_hurried = false;
    };

    const Script& script_;
    const Plan& plan_;
    std::deque<Answer> answers_;
    std::vector<std::uint8_t> taken_;
};

}  // namespace uhftap::cli::replay
