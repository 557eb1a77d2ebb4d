#pragma once

#include <map>
#include <string_view>
#include <vector>

#include "dissect/core/item.hpp"

namespace uhftap::cli::replay {

/// What a recording would do to a real reader or its tags that outlasts the replay, or might.
class Hazards {
public:
    void add(const Item& item);

    /// If there are any, lists them on stderr and throws `Error`.
    void refuse_any() const;

private:
    struct Occurrences {
        std::uint64_t count = 0;
        std::vector<std::uint64_t> first_numbers;
    };

    /// By code, name and harm, of which there are only so many.
    std::map<std::tuple<int, std::string_view, std::string_view>, Occurrences> kinds_;
};

}  // namespace uhftap::cli::replay
