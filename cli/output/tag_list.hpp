#pragma once

// The output of `tags`.

#include "cli/output/table.hpp"
#include "dissect/analysis/tags.hpp"

namespace uhftap::cli {

/// Times count from `start_ns`.
void print_tags_as_text(const TagTable& tags, std::int64_t start_ns);
void print_tags_as_json(const TagTable& tags);
void print_tags_as_csv(const TagTable& tags);

/// "-61 to -48 dBm"; the raw value, marked so, where the reader gives no dBm. Empty where it gives neither.
std::string rssi_range_text(const Reception& reception);
std::string rssi_mean_text(const Reception& reception);

}  // namespace uhftap::cli
