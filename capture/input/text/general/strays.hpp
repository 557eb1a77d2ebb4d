#pragma once

// With --hex, what a log would have beside its bytes is more likely a slip of the finger.

#include "capture/input/text/general/picker.hpp"

namespace uhftap::capture {

/// The token in or beside a run that was meant as a byte and is none, if any.
const Token* find_stray(const ScannedLine& line, const DataPicker::Pick& pick);

/// The same for a line in which no run was picked.
const Token* find_stray(const ScannedLine& line);

}  // namespace uhftap::capture
