#pragma once

#include <string>
#include <string_view>

namespace uhftap::cli {

/// Appends text that starts at column `indent`, breaking lines between words at the width of a page.
void append_wrapped(std::string& out, std::string_view text, std::size_t indent);

}  // namespace uhftap::cli
