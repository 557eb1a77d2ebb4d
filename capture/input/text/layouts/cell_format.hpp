#pragma once

// Logic analysers export one byte a cell, in whichever way they were set to show it.

#include <optional>
#include <span>
#include <string>

#include "capture/input/text/layout.hpp"

namespace uhftap::capture {

/// What a cell with no "0x" or "0b" in it holds.
enum class CellFormat : std::uint8_t { hex, decimal, character };

struct Cell {
    std::string wire;
    std::string text;
};

std::optional<std::uint8_t> byte_in_cell(std::string_view cell, CellFormat format);

/// The format that reads the most cells and, of those that read as many, gives the most good frames.
/// Nothing where there are no cells yet, or the doubt can wait. Throws where it cannot.
std::optional<CellFormat> choose_cell_format(std::span<const Cell> cells, const Sample& sample);

}  // namespace uhftap::capture
