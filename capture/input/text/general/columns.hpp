#pragma once

#include <array>
#include <vector>

#include "capture/input/text/general/runs.hpp"

namespace uhftap::capture {

/// How many of a run's bytes its first `count` tokens are.
std::size_t bytes_in_columns(const Run& run, const ScannedLine& line, Notation notation, std::size_t count);

/// Watches the runs behind one label for first tokens that only look like bytes: an index, a time or a length.
class LeadingColumns {
public:
    static constexpr std::size_t most = 2;

    void add(const Run& run, const ScannedLine& line, Notation notation);

    /// Whether each of the first `count` tokens has grown from run to run, or has been the length of the rest.
    [[nodiscard]] bool are_possible(std::size_t count) const;

    /// The bytes of all the runs, without their first `count` tokens.
    [[nodiscard]] const std::vector<std::uint8_t>& bytes_behind(std::size_t count) const {
        return columns_[count - 1].bytes_behind;
    }

private:
    struct Column {
        std::vector<std::uint8_t> bytes_behind;
        std::uint64_t first = 0;
        std::uint64_t last = 0;
        bool never_falls = true;
        bool is_length = true;
    };

    std::array<Column, most> columns_{};
    bool has_runs_ = false;
};

}  // namespace uhftap::capture
