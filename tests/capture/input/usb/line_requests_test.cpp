#include "capture/input/usb/line_requests.hpp"

#include <array>

#include "tests/support/catch.hpp"

namespace uhftap::capture {
namespace {

std::uint32_t baud_after(const Setup& setup, Bytes data = {}) {
    LineSettings line{.baud = 0};
    apply_line_request(line, setup, data);
    return line.baud;
}

// The divisors are worked out with the formulas of the Linux drivers.

TEST_CASE("FTDI divisors give their baud rates") {
    CHECK(baud_after({0x40, 3, 0x4138, 0}) == 9600);
    CHECK(baud_after({0x40, 3, 0xC04E, 0}) == 38400);
    CHECK(baud_after({0x40, 3, 0x001A, 0}) == 115200);
    CHECK(baud_after({0x40, 3, 0x0000, 0}) == 3'000'000);
    CHECK(baud_after({0x40, 3, 0xC068, 0x0202}) == 115200);
    CHECK(interface_set_up_by({0x40, 3, 0xC068, 0x0202}) == 1U);
}

TEST_CASE("CH340 divisors give their baud rates") {
    CHECK(baud_after({0x40, 0x9A, 0x1312, 0xB282}) == 9600);
    CHECK(baud_after({0x40, 0x9A, 0x1312, 0xCC83}) == 115200);
    CHECK(baud_after({0x40, 0x9A, 0x1312, 0xF387}) == 921600);
    CHECK(baud_after({0x40, 0xA1, 0xC39C, 0xD982}) == 19200);
    CHECK(baud_after({0x40, 0xA1, 0x501F, 0xD90A}) == 0);
}

TEST_CASE("A PL2303 can be given a divisor") {
    constexpr std::array<std::uint8_t, 7> coding = {0x80, 0x03, 0x00, 0x80, 0, 0, 8};
    CHECK(baud_after({0x21, 0x20, 0, 0, 7}, coding) == 250'000);
    CHECK(baud_after({0x21, 0x20, 0, 0, 7}, Bytes(coding).first(3)) == 0);
}

}  // namespace
}  // namespace uhftap::capture
