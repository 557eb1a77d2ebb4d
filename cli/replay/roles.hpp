#pragma once

// The two sides that a replay can play. Each says on stderr why it ended early, and then returns false.

#include "cli/output/item_printer.hpp"
#include "cli/replay/line.hpp"

namespace uhftap::cli::replay {

/// Answers a program's commands, and runs the program if the plan has one. `line` has been made for the script.
bool play_reader(const Plan& plan, const Script& script, const diff::Rules& rules, Line& line);

/// What the line's decoder has seen of the reader's answers: the packets that ended the latest commands so answered.
struct Answered {
    std::uint64_t partly = 0;
    std::uint64_t wholly = 0;

    void add(const Item& item) {
        if (!item.request) return;
        partly = std::max(partly, item.request->end.packet);
        if (!item.more_follows) wholly = std::max(wholly, item.request->end.packet);
    }
};

/// Sends the recorded commands to a reader, each once the one before has been answered.
bool play_host(const Plan& plan, const Script& script, const Answered& answered, Line& line);

inline std::string text_of(Duration duration) {
    std::string text;
    append_duration(text, duration.count());
    return text;
}

}  // namespace uhftap::cli::replay
