#include "cli/replay/prompter.hpp"

#include <algorithm>

#include "dissect/core/decoder.hpp"

namespace uhftap::cli::replay {

Prompter::Prompter(const Script& script, const diff::Rules& rules, bool is_lenient)
    : script_(script), rules_(rules), is_lenient_(is_lenient), is_played_(script.turns.size()) {
    for (std::uint32_t index = 1; index < script.turns.size(); ++index) {
        by_meaning_[script.turns[index].meaning].turns.push_back(index);
    }
    if (!is_lenient) return;
    // A stand-in should answer if the reader ever did.
    const auto is_silent = [&](std::uint32_t turn) { return script.turns[turn].chunk_count == 0; };
    for (auto& [meaning, occurrences] : by_meaning_) {
        auto& turns = occurrences.turns;
        if (!std::all_of(turns.begin(), turns.end(), is_silent)) std::erase_if(turns, is_silent);
    }
}

void Prompter::hear(Bytes bytes) {
    inbox_.erase(inbox_.begin(), inbox_.begin() + static_cast<std::ptrdiff_t>(taken_));
    taken_ = 0;
    inbox_.insert(inbox_.end(), bytes.begin(), bytes.end());
}

std::optional<Prompter::Cue> Prompter::next_cue(bool is_quiet) {
    const Bytes waiting = Bytes(inbox_).subspan(taken_);
    if (waiting.empty()) return std::nullopt;
    // The very bytes need no decoding, which for damaged ones would have to wait for a pause.
    if (!is_lenient_ && expected() != nullptr) {
        const std::string_view recorded = as_text(script_.bytes_of(*expected()));
        if (as_text(waiting).starts_with(recorded)) {
            taken_ += recorded.size();
            return advance_to(next_);
        }
        if (recorded.starts_with(as_text(waiting))) return std::nullopt;
    }
    const auto heard = first_item_of(waiting, is_quiet);
    if (!heard) return std::nullopt;
    taken_ += heard->size;
    return is_lenient_ ? cue_in_any_order(*heard) : cue_in_order(*heard);
}

std::optional<Prompter::Heard> Prompter::first_item_of(Bytes bytes, bool is_quiet) const {
    std::optional<Heard> first;
    Decoder decoder({.family = script_.family}, [&](const Item& item) {
        if (first) return;
        diff::Meaning meaning;
        meaning.read(item, rules_);
        first = {item.bytes.size(), meaning.hash(), meaning.topic()};
    });
    // In steps, so that a flood of commands is not decoded once for each of them.
    constexpr std::size_t step = 64;
    for (std::size_t at = 0; at < bytes.size() && !first; at += step) {
        decoder.feed({.direction = Direction::host, .payload = bytes.subspan(at, std::min(step, bytes.size() - at))});
    }
    if (!first && is_quiet) decoder.stop_waiting();
    return first;
}

Prompter::Cue Prompter::cue_in_order(const Heard& heard) {
    if (expected() != nullptr && expected()->topic == heard.topic) return advance_to(next_);
    const auto found = by_meaning_.find(heard.meaning);
    if (found == by_meaning_.end()) return {};
    const auto& turns = found->second.turns;
    const auto ahead = std::lower_bound(turns.begin(), turns.end(), next_);
    if (ahead != turns.end() && !is_played_[*ahead]) return advance_to(*ahead);
    const auto skipped =
        std::find_if(turns.begin(), turns.end(), [&](std::uint32_t turn) { return !is_played_[turn]; });
    return skipped == turns.end() ? Cue{&script_.turns[turns.back()]} : advance_to(*skipped);
}

Prompter::Cue Prompter::cue_in_any_order(const Heard& heard) {
    const auto found = by_meaning_.find(heard.meaning);
    if (found == by_meaning_.end()) return {};
    auto& [turns, asked] = found->second;
    return {&script_.turns[turns[asked++ % turns.size()]], true};
}

Prompter::Cue Prompter::advance_to(std::size_t turn) {
    const bool is_progress = !is_played_[turn];
    is_played_[turn] = true;
    played_count_ += is_progress ? 1 : 0;
    next_ = turn + 1;
    return {&script_.turns[turn], is_progress};
}

}  // namespace uhftap::cli::replay
