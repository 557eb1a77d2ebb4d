#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "dissect/core/field.hpp"

namespace uhftap {

enum class Severity : std::uint8_t { note, warning, error };

std::string_view name_of(Severity severity);

enum class Fault : std::uint8_t {
    bad_checksum,
    unchecked_checksum,
    bad_end,
    bad_tag_crc,
    unknown_command,
    undocumented,
    too_short,
    too_long,
    mismatch,
    out_of_range,
    unknown_value,
    failed,
    no_tag,
    remark,
    wrong_side,
    other_family,
    other_dialect,
    garbage,
    keep_alive,
    truncated,
    probable,
    line_error,
    limit,
};

struct FaultInfo {
    Fault fault;
    std::string_view id;  ///< In JSON, and with underscores in Wireshark's `uhf.problem.*`.
    Severity severity;
    std::string_view title;
};

std::span<const FaultInfo> all_faults();

inline const FaultInfo& info_of(Fault fault) {
    return all_faults()[static_cast<std::size_t>(fault)];
}

/// Something to say about an item. Its text is made only when it is printed.
struct Problem {
    Fault fault;
    int value = -1;              ///< The index of the value at fault, if one is.
    std::string_view detail{};   ///< Static text.
    std::uint32_t expected = 0;  ///< For checksums.

    [[nodiscard]] Severity severity() const { return info_of(fault).severity; }
};

struct Item;

void append_text(std::string& out, const Problem& problem, const Item& item);

}  // namespace uhftap
