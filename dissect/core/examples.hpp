#pragma once

#include <vector>

#include "dissect/core/family.hpp"

namespace uhftap {

struct Example {
    Direction sender;
    std::vector<std::uint8_t> frame;
};

/// The whole frames that `Command::examples` describes. Throws `std::logic_error` where it is miswritten.
std::vector<Example> examples_of(const Family& family, const Command& command);

}  // namespace uhftap
