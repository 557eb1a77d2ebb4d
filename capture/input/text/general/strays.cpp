#include "capture/input/text/general/strays.hpp"

#include <algorithm>

namespace uhftap::capture {
namespace {

/// A lone digit among bytes that keep their leading zeros.
const Token* find_half_byte(const ScannedLine& line, std::span<const Token> tokens) {
    const auto is_padded = [&](const Token& token) { return token.size() == 2 && line.text[token.begin] == '0'; };
    const auto half = std::ranges::find(tokens, 1U, &Token::size);
    return half != tokens.end() && std::ranges::any_of(tokens, is_padded) ? &*half : nullptr;
}

}  // namespace

const Token* find_stray(const ScannedLine& line, const DataPicker::Pick& pick) {
    const Run& run = pick.run;
    if (run.flaw) return run.flaw;
    const auto own = std::span(line.tokens).subspan(run.first_token, run.end_token - run.first_token);
    if (own.empty() || !own[0].is_numeric()) return nullptr;
    if (const Token* half = own[0].is_hex ? find_half_byte(line, own) : nullptr) return half;

    const auto touches = [&](const Token& later) {
        return later.separator != 0 && (later.separator == run.separator || run.separator == 0);
    };
    const bool is_from_log = line.stamp || pick.sender.direction != Direction::unknown;
    if (!run.is_closed() && run.end_token < line.tokens.size() && touches(line.tokens[run.end_token])) {
        const Token& next = line.tokens[run.end_token];
        if ((next.size() <= 2 && next.is_numeric()) || (run.label.words == 0 && !is_from_log)) return &next;
    }
    const bool is_sentence = run.label.words > 2;
    if (run.first_token == run.label.first_token || is_from_log || is_sentence || !touches(own[0])) return nullptr;
    const Token& previous = line.tokens[run.first_token - 1];
    return previous.size() <= 2 || previous.is_numeric() ? &previous : nullptr;
}

const Token* find_stray(const ScannedLine& line) {
    if (line.stamp || line.is_comment || !std::ranges::all_of(line.tokens, &Token::is_numeric)) return nullptr;
    const auto stray =
        std::ranges::find_if(line.tokens, [](const Token& token) { return !token.is_hex || token.size() % 2 != 0; });
    return stray != line.tokens.end() ? &*stray : nullptr;
}

}  // namespace uhftap::capture
