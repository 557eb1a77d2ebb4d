#pragma once

// The notations in which a printable byte stands for itself. Each function sets the bytes, the begin and the end
// of the first run at or after `from`, and is false where there is none.

#include "capture/input/text/general/runs.hpp"

namespace uhftap::capture {

bool read_escaped(std::string_view text, std::size_t from, Run& run);
bool read_bracketed(std::string_view text, std::size_t from, Run& run);

}  // namespace uhftap::capture
