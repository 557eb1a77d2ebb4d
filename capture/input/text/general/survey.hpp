#pragma once

#include <optional>
#include <vector>

#include "capture/input/text/general/notation.hpp"
#include "capture/input/text/layout.hpp"

namespace uhftap::capture {

/// A label behind which a log has its data.
struct DataLabel {
    std::uint64_t shape = 0;
    char separator = 0;
    std::size_t leading_columns = 0;  ///< Tokens behind it that are a length or an index, not bytes.
};

/// How one log writes its data.
struct Style {
    Notation notation = Notation::hex;
    char separator = 0;
    std::vector<DataLabel> labels{};
    bool is_proven = false;  ///< Read so, it holds frames whose checksums are good.
    bool has_times = false;  ///< On the lines that hold the data.
};

/// Tries every notation on the sample, and lets the checksums choose; where they cannot, the look of the lines.
/// Nothing where no line looks like bytes. Throws where they do but cannot be read for certain.
std::optional<Style> survey_style(const Sample& sample);

/// The first token of the line that is a long row of hex digits, odd in number.
const Token* find_odd_hex(const ScannedLine& line);

}  // namespace uhftap::capture
