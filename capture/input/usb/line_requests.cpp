// The requests are those of the Linux drivers cdc-acm, pl2303, cp210x, ch341 and ftdi_sio.

#include "capture/input/usb/line_requests.hpp"

#include <array>

namespace uhftap::capture {
namespace {

/// The request type, then the request.
enum class Request : unsigned {
    cdc_line_coding = 0x2120,  ///< The PL2303 has it too.
    cp210x_baud_divisor = 0x4101,
    cp210x_line_control = 0x4103,
    cp210x_baud_rate = 0x411E,
    ch340_write_registers = 0x409A,
    ch340_serial_init = 0x40A1,
    ftdi_baud_rate = 0x4003,
    ftdi_data = 0x4004,
};

constexpr std::uint16_t ch340_divisor_registers = 0x1312;
constexpr std::uint16_t ch340_line_control_registers = 0x2518;

Request request_of(const Setup& setup) {
    return static_cast<Request>(setup.request_type << 8 | setup.request);
}

/// A divisor gives only nearly the rate that was asked for.
std::uint32_t usual_rate_near(std::uint32_t baud) {
    for (const std::uint32_t usual :
         {300, 600, 1200, 2400, 4800, 9600, 14400, 19200, 28800, 38400, 57600, 115200, 230400, 460800, 921600}) {
        if (baud > usual - usual / 40 && baud < usual + usual / 40) return usual;
    }
    return baud;
}

/// All but the CH340 code parity and stop bits alike. Mark and space parity have no letter in the capture format.
void set_framing(LineSettings& line, unsigned data_bits, unsigned parity, unsigned stop_bits) {
    if (data_bits < 5 || data_bits > 9) return;
    line.data_bits = static_cast<std::uint8_t>(data_bits);
    line.parity = parity == 1 ? 'O' : parity == 2 ? 'E' : 'N';
    line.stop_bits = stop_bits == 0 ? 1 : 2;
}

std::uint32_t cdc_baud(Bytes coding) {
    const auto baud = static_cast<std::uint32_t>(little_endian(coding.first(4)));
    if (coding[3] != 0x80) return baud;
    // The PL2303 takes an unusual rate as a mantissa and a power of four.
    const std::uint32_t mantissa = baud & 0x1FF;
    return mantissa == 0 ? 0 : usual_rate_near(384'000'000 / mantissa >> 2 * (baud >> 9 & 7));
}

std::uint32_t ch340_baud(unsigned registers) {
    const unsigned shift = 12 - 3 * (registers & 3) - (registers >> 2 & 1);
    return usual_rate_near((48'000'000U >> shift) / (256 - (registers >> 8)));
}

void set_ch340_framing(LineSettings& line, unsigned control) {
    constexpr unsigned enabled = 0xC0, even = 0x10, has_parity = 0x08, two_stop_bits = 0x04;
    if ((control & enabled) != enabled) return;
    const unsigned parity = (control & has_parity) == 0 ? 0 : 1 + ((control & even) != 0);
    set_framing(line, 5 + (control & 3), parity, control & two_stop_bits);
}

std::uint32_t ftdi_baud(const Setup& setup) {
    // A chip with several ports names the port in the low byte of the index, and has the top bits in the high one.
    const unsigned top_bits = setup.index > 1 ? setup.index >> 8 : setup.index;
    const std::uint32_t clock = (top_bits & 2) != 0 ? 12'000'000 : 3'000'000;
    if (setup.value <= 1) return setup.value == 0 ? clock : clock * 2 / 3;
    constexpr std::array<unsigned, 8> eighths_of_code = {0, 4, 2, 1, 3, 5, 6, 7};
    const unsigned eighths = (setup.value & 0x3FFFU) * 8 + eighths_of_code[(top_bits & 1) << 2 | setup.value >> 14];
    return usual_rate_near(clock * 8 / eighths);
}

}  // namespace

std::optional<unsigned> interface_set_up_by(const Setup& setup) {
    const unsigned low_index = setup.index & 0xFFU;
    switch (request_of(setup)) {
        case Request::cdc_line_coding: return setup.length >= 7 ? std::optional(low_index) : std::nullopt;
        case Request::cp210x_baud_divisor:
        case Request::cp210x_line_control:
        case Request::cp210x_baud_rate: return low_index;
        case Request::ch340_write_registers:
        case Request::ch340_serial_init: return 0;
        case Request::ftdi_baud_rate:
        case Request::ftdi_data: return setup.length == 0 ? std::optional(low_index - (low_index > 0)) : std::nullopt;
    }
    return std::nullopt;
}

void apply_line_request(LineSettings& line, const Setup& setup, Bytes data) {
    const unsigned value = setup.value;
    switch (request_of(setup)) {
        case Request::cdc_line_coding:
            if (data.size() < 7) return;
            line.baud = cdc_baud(data);
            return set_framing(line, data[6], data[5], data[4]);
        case Request::cp210x_baud_divisor:
            if (value != 0) line.baud = usual_rate_near(3'686'400 / value);
            return;
        case Request::cp210x_line_control: return set_framing(line, value >> 8, value >> 4 & 0xF, value & 0xF);
        case Request::cp210x_baud_rate:
            if (data.size() == 4) line.baud = static_cast<std::uint32_t>(little_endian(data));
            return;
        case Request::ch340_write_registers:
            if (value == ch340_divisor_registers) line.baud = ch340_baud(setup.index);
            if (value == ch340_line_control_registers) set_ch340_framing(line, setup.index);
            return;
        case Request::ch340_serial_init:
            // A driver can set everything with this one request.
            if ((value & 0xFF) != 0x9C) return;
            line.baud = ch340_baud(setup.index);
            return set_ch340_framing(line, value >> 8);
        case Request::ftdi_baud_rate: line.baud = ftdi_baud(setup); return;
        case Request::ftdi_data: return set_framing(line, value & 0xFF, value >> 8 & 7, value >> 11 & 7);
    }
}

}  // namespace uhftap::capture
