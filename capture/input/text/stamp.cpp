#include "capture/input/text/stamp.hpp"

#include "capture/input/text/letters.hpp"

namespace uhftap::capture {
namespace {

constexpr std::int64_t minute_ns = 60 * second_ns;
constexpr std::int64_t hour_ns = 60 * minute_ns;

std::size_t count_digits(std::string_view text) {
    std::size_t count = 0;
    while (is_digit(char_at(text, count))) ++count;
    return count;
}

struct Field {
    int value = -1;
    std::size_t digits = 0;
};

/// Takes a number of up to four digits. Without one, the value is negative.
Field take_field_of_date(std::string_view& text) {
    const std::size_t digits = count_digits(text);
    if (digits > 4) return {};
    const auto number = take_number(text);
    return number ? Field{static_cast<int>(*number), digits} : Field{};
}

bool take_char(std::string_view& text, char c) {
    if (!text.starts_with(c)) return false;
    text.remove_prefix(1);
    return true;
}

std::int64_t take_fraction(std::string_view& text) {
    std::int64_t ns = 0;
    std::int64_t unit = second_ns;
    for (; is_digit(char_at(text, 0)); text.remove_prefix(1)) ns += (text[0] - '0') * (unit /= 10);
    return ns;
}

Date::Order order_of(Field first, Field second, char separator) {
    if (first.value > 12 || (separator == '.' && second.value <= 12)) return Date::Order::day_first;
    if (second.value > 12) return Date::Order::month_first;
    // The United States put the month first, and do not pad it.
    return first.digits == 1 || second.digits == 1 ? Date::Order::likely_month_first : Date::Order::likely_day_first;
}

/// Year, month and day in any usual order, or month and day alone as logcat writes them.
std::optional<Date> take_any_date(std::string_view& text) {
    const Field one = take_field_of_date(text);
    const char separator = char_at(text, 0);
    if (one.value < 0 || !is_one_of(separator, "-/.")) return std::nullopt;
    text.remove_prefix(1);
    const Field two = take_field_of_date(text);
    Date date{0, one.value, two.value};
    if (is_digit(char_at(text, 1)) && take_char(text, separator)) {
        const Field three = take_field_of_date(text);
        if (one.digits == 4) {
            date = {one.value, two.value, three.value};
        } else if (three.digits == 2 && separator == '-') {
            date = {};  // In "26-01-02" the year can be at either end.
            return date;
        } else {
            date.year = three.digits == 2 ? 2000 + three.value : three.value;
            date.order = order_of(one, two, separator);
        }
        if (date.year < 1970 || date.year > 2200) return std::nullopt;
    } else if (separator == '.') {
        return std::nullopt;
    }
    const auto [least, most] = std::minmax(date.first, date.second);
    return least >= 1 && least <= 12 && most <= 31 ? std::optional(date) : std::nullopt;
}

/// A comma or a colon can also be what parts the seconds from a list of bytes.
bool starts_with_fraction(std::string_view text) {
    if (text.empty()) return false;
    const std::size_t digits = count_digits(text.substr(1));
    if (text[0] == '.') return digits > 0;
    const bool list_goes_on = char_at(text, digits + 1) == ',' && is_digit(char_at(text, digits + 2));
    return is_one_of(text[0], ",:") && digits >= 3 && !list_goes_on;
}

std::optional<std::int64_t> take_time_of_day(std::string_view& text) {
    const Field hour = take_field_of_date(text);
    if (hour.value < 0 || hour.value > 23 || hour.digits > 2 || !take_char(text, ':')) return std::nullopt;
    const Field minute = take_field_of_date(text);
    if (minute.digits != 2 || minute.value > 59 || !take_char(text, ':')) return std::nullopt;
    const Field second = take_field_of_date(text);
    if (second.digits != 2 || second.value > 60) return std::nullopt;
    const std::int64_t ns = hour.value * hour_ns + minute.value * minute_ns + second.value * second_ns;
    if (starts_with_fraction(text)) {
        text.remove_prefix(1);
        return ns + take_fraction(text);
    }
    const bool is_start_of_bytes = text.starts_with(':') && digit_value(char_at(text, 1)) < 16 &&
                                   digit_value(char_at(text, 2)) < 16 && !is_alnum(char_at(text, 3));
    return is_start_of_bytes ? std::nullopt : std::optional(ns);
}

bool take_half_of_day(std::string_view& text, std::int64_t& ns) {
    std::string_view rest = text;
    take_char(rest, ' ');
    const bool is_afternoon = take_word(rest, "pm");
    if ((!is_afternoon && !take_word(rest, "am")) || is_alnum(char_at(rest, 0))) return false;
    ns = ns % (12 * hour_ns) + (is_afternoon ? 12 * hour_ns : 0);
    text = rest;
    return true;
}

/// How far ahead of UTC a zone such as "Z", "+08:00" or "-0500" is.
std::int64_t take_zone(std::string_view& text) {
    if (!is_alnum(char_at(text, 1)) && take_word(text, "z")) return 0;
    std::string_view rest = text;
    const bool is_behind = take_char(rest, '-');
    if (!is_behind && !take_char(rest, '+')) return 0;
    const Field first = take_field_of_date(rest);
    const Field second = first.digits == 2 && take_char(rest, ':') ? take_field_of_date(rest) : Field{};
    if (first.digits != 4 && second.digits != 2) return 0;
    const int minutes =
        first.digits == 4 ? first.value / 100 * 60 + first.value % 100 : first.value * 60 + second.value;
    if (minutes > 14 * 60 || is_alnum(char_at(rest, 0))) return 0;
    text = rest;
    return (is_behind ? -minutes : minutes) * minute_ns;
}

}  // namespace

Stamp take_clock(std::string_view& text) {
    std::string_view rest = text;
    Stamp stamp{.kind = Stamp::Kind::clock};
    if (char_at(text, count_digits(text)) != ':') {
        const auto date = take_any_date(rest);
        const std::size_t gap = rest.find_first_not_of(" \tTt,;_-[]\"");
        if (!date || gap == 0 || gap > 3) return {};
        rest.remove_prefix(gap);
        stamp.date = *date;
    }
    const auto ns = take_time_of_day(rest);
    if (!ns) return {};
    stamp.ns = *ns;
    if (take_half_of_day(rest, stamp.ns) && stamp.date.order == Date::Order::likely_day_first) {
        stamp.date.order = Date::Order::likely_month_first;
    }
    if (stamp.date.year != 0) stamp.ns -= take_zone(rest);
    text = rest;
    return stamp;
}

bool take_date(std::string_view& text) {
    std::string_view rest = text;
    const auto date = take_any_date(rest);
    if (!date || date->year == 0) return false;
    const std::string_view written = text.substr(0, text.size() - rest.size());
    if (count_digits(written) != 4 && count_digits(written.substr(written.size() - 4)) != 4) return false;
    text = rest;
    return true;
}

std::optional<std::int64_t> take_seconds(std::string_view& text) {
    constexpr std::int64_t most_seconds = 4'000'000'000;
    std::string_view rest = text;
    const bool is_negative = take_char(rest, '-');
    const auto whole = count_digits(rest) <= 10 ? take_number(rest) : std::nullopt;
    if (!whole || *whole > most_seconds) return std::nullopt;
    std::int64_t ns = static_cast<std::int64_t>(*whole) * second_ns;
    if (take_char(rest, '.') || take_char(rest, ',')) ns += take_fraction(rest);
    if (take_word(rest, "e-")) {
        for (auto power = take_number(rest).value_or(0); power > 0 && ns > 0; --power) ns /= 10;
    } else if (take_word(rest, "e+")) {
        for (auto power = take_number(rest).value_or(0); power > 0 && ns > 0; --power) {
            if (ns > most_seconds * second_ns / 10) return std::nullopt;
            ns *= 10;
        }
    }
    text = rest;
    return is_negative ? -ns : ns;
}

}  // namespace uhftap::capture
