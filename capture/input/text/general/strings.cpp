#include "capture/input/text/general/strings.hpp"

#include "capture/input/text/escapes.hpp"
#include "capture/input/text/letters.hpp"

namespace uhftap::capture {
namespace {

constexpr bool is_quote(char c) {
    return c == '\'' || c == '"';
}

bool starts_with_hex_escape(std::string_view text) {
    return starts_with_word(text, "\\x") && digit_value(char_at(text, 2)) < 16 && digit_value(char_at(text, 3)) < 16;
}

bool starts_with_python_bytes(std::string_view text) {
    return lower(char_at(text, 0)) == 'b' && is_quote(char_at(text, 1));
}

/// Where the next string of bytes starts: at its "b", its quote, or its first escape if it has no quotes.
std::size_t find_string(std::string_view text, std::size_t from) {
    std::size_t quote = nowhere;
    for (std::size_t at = from; at < text.size(); ++at) {
        if (starts_with_python_bytes(text.substr(at)) && (at == 0 || !is_alnum(text[at - 1]))) return at;
        if (is_quote(text[at]) && (at == 0 || text[at - 1] != '\\')) quote = at;
        if (text[at] == '\\' && starts_with_hex_escape(text.substr(at))) return std::min(quote, at);
    }
    return nowhere;
}

std::optional<std::uint64_t> bracketed_byte_at(std::string_view text, std::size_t at) {
    // In ASCII, each of these brackets is two before its partner.
    if (!is_one_of(text[at], "{[<") || char_at(text, at + 3) != text[at] + 2) return std::nullopt;
    return whole_number(text.substr(at + 1, 2), 16);
}

}  // namespace

bool read_escaped(std::string_view text, std::size_t from, Run& run) {
    run.begin = find_string(text, from);
    if (run.begin == nowhere) return false;
    std::string_view rest = text.substr(run.begin);
    do {
        if (starts_with_python_bytes(rest)) rest.remove_prefix(1);
        if (is_quote(rest[0])) {
            take_quoted(rest, run.bytes);
        } else {
            while (starts_with_hex_escape(rest)) run.bytes.push_back(take_character(rest));
        }
        run.end = text.size() - rest.size();
        rest.remove_prefix(std::min(rest.find_first_not_of(", "), rest.size()));
    } while (starts_with_python_bytes(rest) || starts_with_hex_escape(rest));
    return true;
}

bool read_bracketed(std::string_view text, std::size_t from, Run& run) {
    while (from < text.size() && !bracketed_byte_at(text, from)) ++from;
    run.begin = from;
    for (run.end = from; run.end < text.size();) {
        const auto byte = bracketed_byte_at(text, run.end);
        run.bytes.push_back(byte ? static_cast<std::uint8_t>(*byte) : static_cast<std::uint8_t>(text[run.end]));
        run.end += byte ? 4 : 1;
    }
    return !run.bytes.empty();
}

}  // namespace uhftap::capture
