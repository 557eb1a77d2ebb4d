#pragma once

// The report's tables that draw a range in each row.

#include <string>

#include "dissect/analysis/doctor/account.hpp"
#include "dissect/analysis/tags.hpp"

namespace uhftap::cli::report {

/// The tags that were read most, with a row for each antenna.
std::string rssi_table(const TagTable& tags);

std::string response_table(const doctor::Account& account);

}  // namespace uhftap::cli::report
