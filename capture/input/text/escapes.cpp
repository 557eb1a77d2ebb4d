#include "capture/input/text/escapes.hpp"

#include "capture/input/text/letters.hpp"

namespace uhftap::capture {
namespace {

std::uint8_t take_digits(std::string_view& text, std::size_t most, unsigned radix) {
    unsigned number = 0;
    for (; most > 0 && digit_value(char_at(text, 0)) < radix; --most, text.remove_prefix(1)) {
        number = number * radix + digit_value(text[0]);
    }
    return static_cast<std::uint8_t>(number);
}

}  // namespace

std::uint8_t take_character(std::string_view& text) {
    const char first = text[0];
    text.remove_prefix(1);
    if (first != '\\' || text.empty()) return static_cast<std::uint8_t>(first);
    if (digit_value(text[0]) < 8) return take_digits(text, 3, 8);
    if (take_word(text, "x") || take_word(text, "u00")) return take_digits(text, 2, 16);
    const char name = text[0];
    text.remove_prefix(1);
    constexpr std::string_view names_from_bell = "abtnvfr";
    const std::size_t index = names_from_bell.find(lower(name));
    return static_cast<std::uint8_t>(index == nowhere ? name : '\a' + static_cast<char>(index));
}

bool take_quoted(std::string_view& text, std::vector<std::uint8_t>& bytes) {
    const char quote = text[0];
    text.remove_prefix(1);
    while (!text.empty() && text[0] != quote) bytes.push_back(take_character(text));
    if (text.empty()) return false;
    text.remove_prefix(1);
    return true;
}

}  // namespace uhftap::capture
