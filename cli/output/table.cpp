#include "cli/output/table.hpp"

#include <algorithm>

namespace uhftap::cli {
namespace {

/// A longer value pushes the rest of its own row aside.
constexpr std::size_t widest = 64;

std::size_t width_of(std::string_view text) {
    return static_cast<std::size_t>(
        std::count_if(text.begin(), text.end(), [](char byte) { return (byte & 0xC0) != 0x80; }));
}

}  // namespace

void Table::measure(const Row& row) {
    for (std::size_t i = 0; i < row.size(); ++i) {
        if (!row[i].empty())
            widths_[i] = std::max({widths_[i], std::min(width_of(row[i]), widest), columns_[i].heading.size()});
    }
}

void Table::append_headings(std::string& out) const {
    Row headings;
    for (const Column& column : columns_) headings.emplace_back(column.heading);
    append(out, headings);
}

void Table::append(std::string& out, const Row& row) const {
    const std::size_t start = out.size();
    for (std::size_t i = 0; i < row.size(); ++i) {
        if (widths_[i] == 0) continue;
        const std::size_t padding = widths_[i] - std::min(widths_[i], width_of(row[i]));
        out.append(columns_[i].is_number ? padding : 0, ' ')
            .append(row[i])
            .append(columns_[i].is_number ? 2 : padding + 2, ' ');
    }
    while (out.size() > start && out.back() == ' ') out.pop_back();
    out += '\n';
}

}  // namespace uhftap::cli
