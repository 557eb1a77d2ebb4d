#include "cli/live/quantities.hpp"

#include <fmt/core.h>
#include <charconv>
#include <span>

#include "capture/error.hpp"

namespace uhftap::cli {
namespace {

struct Unit {
    std::string_view suffix;
    double factor;
};

constexpr Unit nanoseconds_in[] = {{"", 1e9}, {"ms", 1e6}, {"s", 1e9}, {"m", 60e9}, {"h", 3600e9}, {"d", 86400e9}};
constexpr Unit bytes_in[] = {{"", 1},    {"k", 1e3},  {"K", 1e3}, {"kB", 1e3}, {"KB", 1e3},
                             {"M", 1e6}, {"MB", 1e6}, {"G", 1e9}, {"GB", 1e9}};

/// A number with one of the units, if the option is given.
std::optional<std::int64_t> quantity(const Arguments& arguments, std::string_view name, std::span<const Unit> units,
                                     double least, std::string_view advice) {
    if (!arguments.has(name)) return std::nullopt;
    constexpr double most = 1e18;
    const std::string text = arguments.text(name);
    double number = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number, std::chars_format::fixed);
    for (const Unit& unit : units) {
        const double amount = number * unit.factor;
        if (error == std::errc() && unit.suffix == end && amount >= least && amount <= most) {
            return static_cast<std::int64_t>(amount);
        }
    }
    throw Error(fmt::format(R"(--{} cannot be "{}"; give {})", name, text, advice));
}

}  // namespace

std::optional<capture::Duration> time_of(const Arguments& arguments, std::string_view name) {
    const auto time = quantity(arguments, name, nanoseconds_in, 1e6, "a time such as 30s, 500ms, 15m, 8h or 2d");
    return time ? std::optional(capture::Duration(*time)) : std::nullopt;
}

std::optional<std::int64_t> size_of(const Arguments& arguments, std::string_view name) {
    return quantity(arguments, name, bytes_in, 1e3, "a size from 1k up, such as 500k, 20M or 1G");
}

}  // namespace uhftap::cli
