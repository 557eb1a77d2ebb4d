#pragma once

#include <string>

#include "tests/support/decoding.hpp"

namespace uhftap::test {

/// As `broken_invariant`, for what `doctor`, `tags`, `diff` and `--redact` make of any bytes.
std::string broken_in_analysis(const std::vector<Read>& reads, const Family* forced = nullptr);

}  // namespace uhftap::test
