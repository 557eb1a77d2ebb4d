#pragma once

// Impinj Monza 4QT: the two bits that its QT command reads and writes.

#include "dissect/core/field.hpp"

namespace uhftap::gen2 {

inline constexpr ValueName qt_range_names[] = {{0, "full range"}, {1, "short range"}};
inline constexpr ValueName qt_memory_names[] = {{0, "private memory map"}, {1, "public memory map"}};

}  // namespace uhftap::gen2
