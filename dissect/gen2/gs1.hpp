#pragma once

// GS1 EPCs, after the EPC Tag Data Standard: SGTIN, SSCC, SGLN, GRAI, GIAI and GID in 96 bits, and SGTIN-198.

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "dissect/core/bytes.hpp"

namespace uhftap::gen2 {

struct Gs1Identity {
    struct Number {
        std::uint64_t value = 0;
        int digits = -1;  ///< With leading zeros; -1 for as many as it needs.
    };

    std::string_view scheme;
    std::array<Number, 3> numbers{};
    std::size_t count = 0;
    std::array<char, 21> serial{};  ///< SGTIN-198's, ended by a zero.
};

constexpr bool has_gs1_header(Bytes bytes) {
    return !bytes.empty() && bytes.front() >= 0x30 && bytes.front() <= 0x36;
}

/// Nothing unless the EPC is a valid one of these schemes.
std::optional<Gs1Identity> parse_gs1(Bytes epc);

/// Appends the pure identity URI, such as "urn:epc:id:sgtin:0614141.812345.6789".
void append_uri(std::string& out, const Gs1Identity& identity);

}  // namespace uhftap::gen2
