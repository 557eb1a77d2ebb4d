#pragma once

// The account of a capture in words, for the terminal and for the report.

#include <utility>

#include "cli/output/table.hpp"
#include "dissect/analysis/doctor/doctor.hpp"
#include "dissect/analysis/tags.hpp"

namespace uhftap::cli {

/// Labels and their texts.
using Overview = std::vector<std::pair<std::string_view, std::string>>;

/// `tags` is null where the capture has other links too.
Overview overview_of(const doctor::Account& account, const TagTable* tags);

/// "1,204 reads of 12 tags".
std::string tag_count_text(const TagTable& tags);

/// "2 errors and 1 note", or "No fault found".
std::string verdict_of(const doctor::Diagnosis& diagnosis);

std::vector<Column> response_columns();
Row response_row(const doctor::ResponseTimes& times);

/// → for the host, ← for the reader.
std::string_view arrow_of(Direction sender);

/// "4.2 ms", "1.25 s" or "2 h 05 min".
std::string duration_text(std::int64_t nanoseconds);

}  // namespace uhftap::cli
