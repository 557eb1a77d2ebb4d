#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

#include "dissect/core/field.hpp"

namespace uhftap::diff {

enum class Subject : std::uint8_t { command, reply, tag, garbage };

struct Difference {
    struct Side {
        /// The item's number. On a side that lacks it, the item that it would follow, or 0.
        std::uint64_t number = 0;
        bool has_it = false;
        std::string text{};  ///< The field's value, or else what the item says. Never a password.
    };

    Subject subject = Subject::command;
    std::string_view name{};       ///< Of the exchange.
    std::string tag{};             ///< For a tag, its EPC, UID or TID in hex.
    const Field* field = nullptr;  ///< Null where the item differs as a whole.
    bool is_secret = false;
    Side a{};
    Side b{};
};

using DifferenceSink = std::function<void(const Difference&)>;

}  // namespace uhftap::diff
