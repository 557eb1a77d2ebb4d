#include "cli/output/csv.hpp"

namespace uhftap::cli {

void CsvRow::text(std::string_view value) {
    cell();
    // Some spreadsheets split at semicolons, and would start a cell after one.
    const bool needs_quotes = value.find_first_of(",;\"\r\n\t") != std::string_view::npos;
    const std::size_t first = value.find_first_not_of(' ');
    const bool is_formula =
        first != std::string_view::npos && std::string_view("=+-@\t\r").find(value[first]) != std::string_view::npos;
    if (needs_quotes) out_ += '"';
    if (is_formula) out_ += '\'';
    for (const char character : value) out_.append(character == '"' ? 2 : 1, character);
    if (needs_quotes) out_ += '"';
}

}  // namespace uhftap::cli
