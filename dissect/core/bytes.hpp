#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

namespace uhftap {

using Bytes = std::span<const std::uint8_t>;

/// The number that up to eight bytes hold, most significant first.
constexpr std::uint64_t big_endian(Bytes bytes) {
    std::uint64_t number = 0;
    for (const std::uint8_t byte : bytes) number = number << 8 | byte;
    return number;
}

/// The number that up to eight bytes hold, least significant first.
constexpr std::uint64_t little_endian(Bytes bytes) {
    std::uint64_t number = 0;
    for (std::size_t i = bytes.size(); i-- > 0;) number = number << 8 | bytes[i];
    return number;
}

inline std::string_view as_text(Bytes bytes) {
    return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

inline Bytes as_bytes(std::string_view text) {
    return {reinterpret_cast<const std::uint8_t*>(text.data()), text.size()};
}

}  // namespace uhftap
