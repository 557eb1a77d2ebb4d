#include "capture/input/text/general/columns.hpp"

#include "capture/input/text/letters.hpp"
#include "dissect/core/bytes.hpp"

namespace uhftap::capture {

std::size_t bytes_in_columns(const Run& run, const ScannedLine& line, Notation notation, std::size_t count) {
    std::size_t size = 0;
    for (std::size_t i = run.first_token; i < std::min(run.first_token + count, run.end_token); ++i) {
        if (&line.tokens[i] != run.flaw) size += notation == Notation::grouped ? line.tokens[i].size() / 2 : 1;
    }
    return std::min(size, run.bytes.size());
}

void LeadingColumns::add(const Run& run, const ScannedLine& line, Notation notation) {
    for (std::size_t i = 0; i < most; ++i) {
        Column& column = columns_[i];
        const bool has_more = run.first_token + i + 1 < run.end_token && !is_string(notation);
        const std::string_view text = has_more ? line.text_of(line.tokens[run.first_token + i]) : "";
        const Bytes rest = Bytes(run.bytes).subspan(bytes_in_columns(run, line, notation, i + 1));
        const auto number = whole_number(text);
        column.is_length &= number == rest.size() || whole_number(text, 16) == rest.size();
        column.never_falls &= number && *number >= column.last;
        column.last = number.value_or(0);
        if (!has_runs_) column.first = column.last;
        column.bytes_behind.insert(column.bytes_behind.end(), rest.begin(), rest.end());
    }
    has_runs_ = true;
}

bool LeadingColumns::are_possible(std::size_t count) const {
    const Column& last = columns_[count - 1];
    const bool is_column = last.is_length || (last.never_falls && last.last > last.first);
    return is_column && (count == 1 || columns_[0].never_falls);
}

}  // namespace uhftap::capture
