#pragma once

#include <string>
#include <string_view>

#include "dissect/core/text.hpp"

namespace uhftap::capture {

/// A piece of a log, made short and safe enough to stand in a message.
inline std::string quotable(std::string_view text) {
    constexpr std::size_t most = 40;
    std::string out;
    append_printable(out, as_bytes(text.substr(0, most)));
    return text.size() > most ? out + "..." : out;
}

}  // namespace uhftap::capture
