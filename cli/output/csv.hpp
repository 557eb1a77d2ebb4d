#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "dissect/core/text.hpp"

namespace uhftap::cli {

/// One row of CSV. It ends its line when destroyed.
class CsvRow {
public:
    explicit CsvRow(std::string& out) : out_(out) {}
    ~CsvRow() { out_ += '\n'; }
    CsvRow(const CsvRow&) = delete;
    CsvRow& operator=(const CsvRow&) = delete;

    /// Starts a cell for text that needs no quoting.
    std::string& cell() {
        if (has_cells_) out_ += ',';
        has_cells_ = true;
        return out_;
    }

    /// An empty cell where there is no value.
    template <class Number>
    void number(const std::optional<Number>& scaled, int decimals = 0) {
        cell();
        if (scaled) append_trimmed(out_, static_cast<std::int64_t>(*scaled), decimals);
    }

    void number(std::int64_t scaled, int decimals = 0) { append_trimmed(cell(), scaled, decimals); }

    /// Quoted where needed, and led by an apostrophe where a spreadsheet would take it for a formula.
    void text(std::string_view value);

private:
    std::string& out_;
    bool has_cells_ = false;
};

}  // namespace uhftap::cli
