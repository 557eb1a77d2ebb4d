#pragma once

#include "cli/live/record_options.hpp"

namespace uhftap::cli {

/// Records until it is stopped, and returns the exit code. Throws `Error` if it cannot start.
int record(RecordPlan plan);

}  // namespace uhftap::cli
