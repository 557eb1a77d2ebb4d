#include "dissect/core/checksums.hpp"
#include "dissect/uhfreader/uhfreader.hpp"

namespace uhftap::uhfreader {
namespace {

/// The length counts what follows it: address, command, body and CRC.
constexpr std::size_t least_length = 4;
constexpr std::uint8_t keep_alive[] = {0x56, 0, 0, 0, 0, 0};

const Field length{.id = "uhfreader.length", .label = "Length", .unit = "bytes", .role = Role::envelope};
const Field address{.id = "uhfreader.address",
                    .label = "Address",
                    .names = {{Framing::broadcast, "broadcast"}},
                    .range = {0, 255},
                    .open_ended = true};
const Field command{
    .id = "uhfreader.command", .label = "Command", .type = Type::code, .name_of = [](std::int64_t code) {
        return family().commands.name(code);
    }};
const Field status{.id = "uhfreader.status", .label = "Status", .type = Type::code, .name_of = [](std::int64_t code) {
                       return family().statuses.name(code);
                   }};

std::size_t measure(Bytes frame) {
    return frame[0] < least_length ? 0 : 1U + frame[0];
}

std::vector<std::uint8_t> make_header(FrameType /*type*/, std::uint8_t code, std::size_t size) {
    return {static_cast<std::uint8_t>(least_length + size), 0x00, code};
}

}  // namespace

const Family& family() {
    static const Family uhfreader{
        .name = "uhfreader",
        .title = "UHFReader",
        .readers = "UHFReaderD840, UHFReader288, UHFReader18: Chafon and others",
        .hint = 3,
        .usual_baud = 57600,
        .framing = {.sketch = "len addr cmd [status] … crc16",
                    .marker = Marker::none,
                    .header_size = 3,
                    .code_at = 2,
                    .address_at = 1,
                    .checksum = {.compute = crc16_mcrf4xx, .size = 2},
                    .measure = measure,
                    .make_header = make_header,
                    .keep_alive = keep_alive},
        .commands = {},
        .statuses = {},
        .status_field = &status,
        .read_header = just<length, address, command>,
    };
    return uhfreader;
}

}  // namespace uhftap::uhfreader
