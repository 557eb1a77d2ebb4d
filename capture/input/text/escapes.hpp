#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace uhftap::capture {

/// Takes one character off the front of a string as C or Python write it: a letter, or an escape such as \xBB,
/// \273 or \n. The text must not be empty.
std::uint8_t take_character(std::string_view& text);

/// Appends the bytes of the quoted string with which the text starts, and takes it off. False where it is not closed.
bool take_quoted(std::string_view& text, std::vector<std::uint8_t>& bytes);

}  // namespace uhftap::capture
