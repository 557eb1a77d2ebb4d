#pragma once

// Items as text for a person: a line each, and on request the field tree under it.

#include <optional>
#include <string>

#include "dissect/core/item.hpp"

namespace uhftap::cli {

class ItemPrinter {
public:
    struct Style {
        bool colour = false;
        bool fields = false;
    };

    explicit ItemPrinter(const Style& style) : style_(style) {}

    /// Times count from the first item seen. Call this for an item that is left out, so that they do not shift.
    void pass_over(const Item& item);

    /// The first call puts the column headings before the item.
    void append(std::string& out, const Item& item);

    /// The line under an item that stands for the identical ones after it.
    void append_repeats(std::string& out, std::uint64_t count, std::uint64_t last_number) const;

private:
    void append_line(std::string& out, const Item& item);
    void append_fields(std::string& out, const Item& item) const;
    void paint(std::string& out, std::string_view colour) const;

    Style style_;
    bool has_headings_ = false;
    std::optional<std::int64_t> start_ns_;
    std::uint8_t first_link_ = 0;
    bool has_several_links_ = false;
    std::optional<std::uint8_t> first_address_;
    bool has_several_addresses_ = false;
};

/// "4.2 ms", or "1.25 s" from a second up.
void append_duration(std::string& out, std::int64_t nanoseconds);

}  // namespace uhftap::cli
