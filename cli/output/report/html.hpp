#pragma once

#include <string>
#include <string_view>

namespace uhftap::cli::report {

/// Text as it must stand in an element or a quoted attribute.
std::string escaped(std::string_view text);

/// The same, with what stands between backticks set as code.
std::string prose(std::string_view text);

/// The page's whole style sheet.
std::string_view style();

}  // namespace uhftap::cli::report
