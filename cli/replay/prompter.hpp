#pragma once

#include <unordered_map>

#include "cli/replay/script.hpp"

namespace uhftap::cli::replay {

/// Cuts a program's bytes into commands, and picks the turn that answers each.
///
/// It keeps the conversation going as well as it can after a difference. It judges nothing: that is done afterwards,
/// on the whole conversation, as `diff` does it.
class Prompter {
public:
    struct Cue {
        const Turn* turn = nullptr;  ///< Null if nothing in the recording answers it.
        bool is_progress = false;    ///< The turn had not been played before.
    };

    Prompter(const Script& script, const diff::Rules& rules, bool is_lenient);

    void hear(Bytes bytes);
    /// Nothing until another command is whole. A damaged one is whole once the line `is_quiet`.
    std::optional<Cue> next_cue(bool is_quiet);

    /// Null once the last turn has been played.
    [[nodiscard]] const Turn* expected() const {
        return next_ < script_.turns.size() ? &script_.turns[next_] : nullptr;
    }
    [[nodiscard]] bool has_played_all() const { return played_count_ + 1 == script_.turns.size(); }

private:
    struct Heard {
        std::size_t size;
        diff::Hash meaning;
        diff::Hash topic;
    };

    /// The turns with one meaning.
    struct Occurrences {
        std::vector<std::uint32_t> turns;
        std::size_t asked = 0;
    };

    [[nodiscard]] std::optional<Heard> first_item_of(Bytes bytes, bool is_quiet) const;
    Cue cue_in_order(const Heard& heard);
    Cue cue_in_any_order(const Heard& heard);
    Cue advance_to(std::size_t turn);

    const Script& script_;
    const diff::Rules& rules_;
    bool is_lenient_;
    std::unordered_map<diff::Hash, Occurrences> by_meaning_;
    std::vector<std::uint8_t> inbox_;
    std::size_t taken_ = 0;
    std::size_t next_ = 1;
    std::vector<bool> is_played_;
    std::size_t played_count_ = 0;
};

}  // namespace uhftap::cli::replay
