#pragma once

#include <vector>

#include "capture/input/text/letters.hpp"

namespace uhftap::capture {

/// Appends the bytes of "BB 00 22", up to `most` of them or to the first field that is not one.
inline void append_hex_row(std::vector<std::uint8_t>& bytes, std::string_view row, std::uint64_t most) {
    for (; most > 0; --most) {
        const std::string_view field = take_field(row);
        const auto byte = field.size() == 2 ? whole_number(field, 16) : std::nullopt;
        if (!byte) return;
        bytes.push_back(static_cast<std::uint8_t>(*byte));
    }
}

}  // namespace uhftap::capture
