#pragma once

#include <cstdio>

namespace uhftap::capture {

/// Makes the standard streams carry bytes unchanged, and a failed write an error code instead of a signal.
void prepare_standard_streams();

bool is_terminal(std::FILE* stream);

}  // namespace uhftap::capture
