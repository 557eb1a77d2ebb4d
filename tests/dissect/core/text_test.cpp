#include "dissect/core/text.hpp"

#include "tests/support/catch.hpp"

namespace uhftap {
namespace {

template <class Append, class... Values>
std::string made_by(Append append, Values... values) {
    std::string out;
    append(out, values...);
    return out;
}

TEST_CASE("fixed-point numbers keep their sign and leading zeros") {
    CHECK(made_by(append_fixed, 2000, 2) == "20.00");
    CHECK(made_by(append_fixed, -5, 3) == "-0.005");
    CHECK(made_by(append_trimmed, 920'500, 3) == "920.5");
    CHECK(made_by(append_trimmed, 0, 9) == "0");
}

TEST_CASE("whole numbers of every length are written as the standard library writes them") {
    std::vector<std::int64_t> numbers{INT64_MIN, INT64_MAX};
    for (std::int64_t power = 1; power <= INT64_MAX / 10; power *= 10) {
        numbers.insert(numbers.end(), {power - 1, power, -power, 10 * power, 7 * power + 3});
    }
    for (const std::int64_t number : numbers) CHECK(made_by(append_number, number) == std::to_string(number));
}

TEST_CASE("an aligned number fills its width and is never cut") {
    CHECK(made_by(append_aligned, 42, 0, 5U) == "   42");
    CHECK(made_by(append_aligned, -4200, 6, 11U) == "  -0.004200");
    CHECK(made_by(append_aligned, 1'234'567, 0, 5U) == "1234567");
    CHECK(made_by(append_aligned, INT64_MIN, 6, 11U) == "-9223372036854.775808");
}

TEST_CASE("dates are in UTC") {
    CHECK(made_by(append_utc, 1'700'000'000) == "2023-11-14 22:13:20 UTC");
    CHECK(made_by(append_utc, 61) == "1970-01-01 00:01:01 UTC");
}

TEST_CASE("text from the wire cannot drive a terminal") {
    CHECK(made_by(append_printable, as_bytes("V1.0 天线")) == "V1.0 天线");
    CHECK(made_by(append_printable, as_bytes("\x1b[31m\n")) == "\\x1B[31m\\x0A");
    CHECK(made_by(append_printable, as_bytes("\xC2\x9B")) == "\\xC2\\x9B");
    CHECK(made_by(append_printable, as_bytes("\xC0\x80\xFF\xE5\xA4")) == "\\xC0\\x80\\xFF\\xE5\\xA4");
    const std::uint8_t right_to_left_override[] = {0xE2, 0x80, 0xAE};
    CHECK(made_by(append_printable, Bytes(right_to_left_override)) == "\\xE2\\x80\\xAE");
}

}  // namespace
}  // namespace uhftap
