#pragma once

// ASCII helpers that ignore the locale and the letter case. Every `word` below is given in lower case.

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string_view>

namespace uhftap::capture {

inline constexpr std::size_t nowhere = std::string_view::npos;

constexpr char lower(char c) {
    return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
}

constexpr bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

constexpr bool is_letter(char c) {
    return lower(c) >= 'a' && lower(c) <= 'z';
}

constexpr bool is_alnum(char c) {
    return is_digit(c) || is_letter(c);
}

constexpr bool is_blank(char c) {
    return c == ' ' || c == '\t';
}

constexpr bool is_ascii(char c) {
    return static_cast<unsigned char>(c) < 0x80;
}

constexpr bool is_one_of(char c, std::string_view set) {
    return std::ranges::find(set, c) != set.end();
}

/// 0 to 15 for a hex digit, and 16 for anything else.
constexpr unsigned digit_value(char c) {
    if (is_digit(c)) return static_cast<unsigned>(c - '0');
    return lower(c) >= 'a' && lower(c) <= 'f' ? static_cast<unsigned>(lower(c) - 'a' + 10) : 16;
}

/// The character at a place, and NUL outside the text.
constexpr char char_at(std::string_view text, std::size_t at) {
    return at < text.size() ? text[at] : '\0';
}

constexpr std::string_view trimmed(std::string_view text) {
    while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
    while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
    return text;
}

constexpr bool is_word(std::string_view text, std::string_view word) {
    return std::ranges::equal(text, word, {}, lower);
}

constexpr bool is_any_word(std::string_view text, std::initializer_list<std::string_view> words) {
    return std::ranges::any_of(words, [&](std::string_view word) { return is_word(text, word); });
}

constexpr bool starts_with_word(std::string_view text, std::string_view word) {
    return is_word(text.substr(0, word.size()), word);
}

constexpr std::size_t find_word(std::string_view text, std::string_view word) {
    for (std::size_t at = 0; at + word.size() <= text.size(); ++at) {
        if (lower(text[at]) == word[0] && starts_with_word(text.substr(at), word)) return at;
    }
    return nowhere;
}

constexpr bool has_word(std::string_view text, std::string_view word) {
    return find_word(text, word) != nowhere;
}

/// What follows the first `word`, without blanks around it; empty where the word is missing.
constexpr std::string_view after_word(std::string_view text, std::string_view word) {
    const std::size_t at = find_word(text, word);
    return at == nowhere ? std::string_view() : trimmed(text.substr(at + word.size()));
}

/// Takes `word` off the front, if it is there.
constexpr bool take_word(std::string_view& text, std::string_view word) {
    if (!starts_with_word(text, word)) return false;
    text.remove_prefix(word.size());
    return true;
}

/// Takes the blanks off the front, and then all up to the next blank.
constexpr std::string_view take_field(std::string_view& text) {
    while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
    std::size_t size = 0;
    while (size < text.size() && !is_blank(text[size])) ++size;
    const std::string_view field = text.substr(0, size);
    text.remove_prefix(size);
    return field;
}

/// Takes a number off the front. Digits past what 64 bits hold wrap around.
constexpr std::optional<std::uint64_t> take_number(std::string_view& text, unsigned radix = 10) {
    std::uint64_t number = 0;
    std::size_t size = 0;
    for (; size < text.size() && digit_value(text[size]) < radix; ++size)
        number = number * radix + digit_value(text[size]);
    text.remove_prefix(size);
    return size > 0 ? std::optional(number) : std::nullopt;
}

/// The number with which a text starts.
constexpr std::optional<std::uint64_t> leading_number(std::string_view text) {
    return take_number(text);
}

/// The number that the whole text is.
constexpr std::optional<std::uint64_t> whole_number(std::string_view text, unsigned radix = 10) {
    const auto number = take_number(text, radix);
    return text.empty() ? number : std::nullopt;
}

}  // namespace uhftap::capture
