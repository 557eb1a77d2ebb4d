// The CSV exports of Saleae Logic, one byte a row:
//   Time [s],Value,Parity Error,Framing Error              (Logic 1)
//   name,type,start_time,duration,"data","error"           (Logic 2)

#include <fmt/core.h>
#include <array>

#include "capture/input/text/general/marks.hpp"
#include "capture/input/text/layout.hpp"
#include "capture/input/text/layouts/cell_format.hpp"
#include "capture/input/text/letters.hpp"
#include "capture/input/text/quote.hpp"

namespace uhftap::capture {
namespace {

/// Cuts a row into its cells, without their quotes.
void split_row(std::string_view row, char delimiter, std::vector<std::string_view>& cells) {
    constexpr std::size_t max_cells = 64;
    cells.clear();
    while (cells.size() < max_cells) {
        const std::string_view start = row.substr(std::min(row.find_first_not_of(' '), row.size()));
        // Logic does not quote a cell that is a quote.
        const bool is_quoted =
            start.starts_with('"') && char_at(start, 1) != delimiter && start.find('"', 1) != nowhere;
        const std::size_t end = row.find(delimiter, is_quoted ? row.size() - start.size() + start.find('"', 1) : 0);
        std::string_view cell = row.substr(0, end);
        if (is_quoted) cell = trimmed(cell).substr(1, trimmed(cell).size() - 2);
        cells.push_back(cell == "\"\"" ? cell.substr(1) : cell);
        if (end == nowhere) return;
        row.remove_prefix(end + 1);
    }
}

struct Columns {
    char delimiter = ',';
    std::size_t time = nowhere;
    std::size_t value = nowhere;
    std::size_t name = nowhere;
    std::size_t parity = nowhere;
    std::size_t framing = nowhere;
    std::size_t error = nowhere;
};

std::optional<Columns> parse_header(std::string_view line) {
    if (line.size() > 400 || (!has_word(line, "time [s]") && !has_word(line, "start_time"))) return std::nullopt;
    const std::size_t delimiter = line.find_first_of(",;\t|");
    if (delimiter == nowhere) return std::nullopt;
    Columns columns{line[delimiter]};
    std::vector<std::string_view> cells;
    split_row(line, columns.delimiter, cells);
    for (std::size_t i = 0; i < cells.size(); ++i) {
        const std::string_view title = trimmed(cells[i]);
        if (is_any_word(title, {"time [s]", "start_time"})) columns.time = i;
        if (is_any_word(title, {"value", "data", "decoded protocol result"})) columns.value = i;
        if (is_any_word(title, {"name", "analyzer name"})) columns.name = i;
        if (starts_with_word(title, "parity")) columns.parity = i;
        if (starts_with_word(title, "framing")) columns.framing = i;
        if (is_word(title, "error")) columns.error = i;
    }
    return columns.time != nowhere && columns.value != nowhere ? std::optional(columns) : std::nullopt;
}

/// A row, read by the columns of the header.
class Row {
public:
    /// False where it has no time, and so is no row.
    bool parse(std::string_view line, const Columns& columns) {
        split_row(line, columns.delimiter, cells_);
        std::string_view time = trimmed(cell(columns.time));
        stamp_ = take_clock(time);
        if (!stamp_) {
            if (const auto ns = take_seconds(time)) stamp_ = {Stamp::Kind::seconds, *ns};
        }
        return stamp_ && time.empty();
    }

    [[nodiscard]] std::string_view cell(std::size_t column) const {
        return column < cells_.size() ? cells_[column] : "";
    }
    [[nodiscard]] bool is_set(std::size_t column) const {
        return !is_any_word(trimmed(cell(column)), {"", "0", "false", "no"});
    }
    [[nodiscard]] const Stamp& stamp() const { return stamp_; }

private:
    std::vector<std::string_view> cells_;
    Stamp stamp_;
};

class SaleaeLayout final : public Layout {
public:
    SaleaeLayout(const Columns& columns, CellFormat format) : columns_(columns), format_(format) {}

    [[nodiscard]] std::string name() const override { return "a Saleae Logic export"; }
    [[nodiscard]] std::string_view advice() const override {
        return "export the Async Serial analyzer's table as hexadecimal";
    }

    bool read(std::string_view line, Transcript& out) override {
        const bool has_time = row_.parse(line, columns_);
        const std::string_view value = row_.cell(columns_.value);
        if (!has_time && !starts_with_word(trimmed(value), "0x")) {
            const auto columns = parse_header(line);
            columns_ = columns.value_or(columns_);
            return columns.has_value();
        }
        const auto byte = byte_in_cell(value, format_);
        const std::string_view error = row_.cell(columns_.error);
        const bool has_parity_error = row_.is_set(columns_.parity) || has_word(error, "parity");
        const bool has_framing_error = row_.is_set(columns_.framing) || has_word(error, "fram");
        if (value.empty() && !has_parity_error && !has_framing_error) return false;
        const Origin origin{has_time ? row_.stamp() : Stamp{}, sender_of(trimmed(row_.cell(columns_.name)), out), true};
        if (!has_time)
            out.warn(fmt::format("'{}' is not a time; the row keeps its place", quotable(row_.cell(columns_.time))));
        if (!byte && !value.empty()) out.add_loss(origin, fmt::format("'{}' is not a byte", quotable(value)));
        if (byte) out.add_bytes(origin, std::array{*byte});
        if (has_parity_error) out.add_fault(origin, EventCode::parity_error);
        if (has_framing_error) out.add_fault(origin, EventCode::framing_error);
        return true;
    }

private:
    Sender sender_of(std::string_view analyzer, Transcript& out) {
        if (analyzer.empty()) return {};
        if (analyzer != analyzer_) {
            analyzer_ = analyzer;
            sender_ = out.senders().wire(analyzer, sender_named_in(analyzer).direction);
        }
        return sender_;
    }

    Columns columns_;
    CellFormat format_;
    Row row_;
    std::string analyzer_;
    Sender sender_;
};

}  // namespace

std::unique_ptr<Layout> detect_saleae(const Sample& sample) {
    std::optional<Columns> columns;
    std::vector<Cell> cells;
    Row row;
    for (const std::string& line : sample.lines) {
        if (!columns) {
            columns = parse_header(line);
        } else if (row.parse(line, *columns)) {
            cells.push_back({std::string(row.cell(columns->name)), std::string(row.cell(columns->value))});
        }
    }
    const auto format = choose_cell_format(cells, sample);
    // Another table can have the same titles, and many bytes in a cell.
    const auto is_one_byte = [&](const Cell& cell) { return format && byte_in_cell(cell.text, *format); };
    if (!columns || !format || static_cast<std::size_t>(std::ranges::count_if(cells, is_one_byte)) * 2 <= cells.size())
        return nullptr;
    return std::make_unique<SaleaeLayout>(*columns, *format);
}

}  // namespace uhftap::capture
