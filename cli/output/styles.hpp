#pragma once

// The terminal's escape codes.

#include <string_view>

namespace uhftap::cli::styles {

inline constexpr std::string_view plain = "\033[0m";
inline constexpr std::string_view bold = "\033[1m";
inline constexpr std::string_view dim = "\033[2m";
inline constexpr std::string_view red = "\033[31m";
inline constexpr std::string_view green = "\033[32m";
inline constexpr std::string_view yellow = "\033[33m";
inline constexpr std::string_view cyan = "\033[36m";
inline constexpr std::string_view bold_red = "\033[1;31m";
inline constexpr std::string_view bold_green = "\033[1;32m";
inline constexpr std::string_view bold_yellow = "\033[1;33m";
inline constexpr std::string_view bold_cyan = "\033[1;36m";

}  // namespace uhftap::cli::styles
