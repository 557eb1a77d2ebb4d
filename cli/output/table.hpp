#pragma once

// Columns of text for a person.

#include <string>
#include <string_view>
#include <vector>

namespace uhftap::cli {

struct Column {
    std::string_view heading;
    bool is_number = false;
};

using Row = std::vector<std::string>;

/// Give it every row twice: first to `measure`, then to `append`. A column with no value is left out.
class Table {
public:
    explicit Table(std::vector<Column> columns) : columns_(std::move(columns)), widths_(columns_.size()) {}

    void measure(const Row& row);
    void append_headings(std::string& out) const;
    void append(std::string& out, const Row& row) const;

private:
    std::vector<Column> columns_;
    std::vector<std::size_t> widths_;
};

}  // namespace uhftap::cli
