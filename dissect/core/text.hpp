#pragma once

// Small appenders for the paths that run once a field; format strings are parsed too slowly for those.

#include <cstdint>
#include <string>

#include "dissect/core/bytes.hpp"

namespace uhftap {

/// Upper case, with no separators.
void append_hex(std::string& out, Bytes bytes);
std::string to_hex(Bytes bytes);

/// Upper case, with a space between bytes.
void append_spaced_hex(std::string& out, Bytes bytes);

/// "0x" and two digits for each of `size` bytes.
void append_code(std::string& out, std::uint64_t number, std::size_t size = 1);

void append_number(std::string& out, std::int64_t number);

/// `number` divided by ten to the power of `decimals`, with every decimal shown.
void append_fixed(std::string& out, std::int64_t number, int decimals);

/// As `append_fixed`, behind enough spaces to fill `width` columns, which are 40 at most.
void append_aligned(std::string& out, std::int64_t number, int decimals, std::size_t width);

/// As `append_fixed`, without trailing zeros.
void append_trimmed(std::string& out, std::int64_t number, int decimals);

/// The date and time as "2023-11-14 22:13:20 UTC".
void append_utc(std::string& out, std::int64_t seconds_since_1970);

/// Text from the wire, made safe: control characters, direction overrides and broken UTF-8 become \xNN.
void append_printable(std::string& out, Bytes text);

}  // namespace uhftap
