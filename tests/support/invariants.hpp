#pragma once

#include <string>

#include "tests/support/decoding.hpp"

namespace uhftap::test {

/// Checks what must hold for any bytes at all, and names the first thing that does not; empty if all is well.
/// The seed decides how the reads are split again.
std::string broken_invariant(const std::vector<Read>& reads, std::uint32_t seed, const Family* forced = nullptr);

}  // namespace uhftap::test
