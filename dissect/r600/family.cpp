#include "dissect/core/checksums.hpp"
#include "dissect/r600/r600.hpp"

namespace uhftap::r600 {
namespace {

constexpr std::uint8_t start_bytes[] = {0xA0};
/// The length counts what follows it: address, command, body and checksum.
constexpr std::size_t least_length = 3;

const Field start{.id = "r600.start", .label = "Start", .type = Type::code, .role = Role::envelope};
const Field length{.id = "r600.length", .label = "Length", .unit = "bytes", .role = Role::envelope};
const Field address{.id = "r600.address",
                    .label = "Address",
                    .names = {{Framing::broadcast, "broadcast"}},
                    .range = {0, 255},
                    .open_ended = true};
const Field command{.id = "r600.command", .label = "Command", .type = Type::code, .name_of = [](std::int64_t code) {
                        return family().commands.name(code);
                    }};
const Field status{.id = "r600.status", .label = "Status", .type = Type::code, .name_of = [](std::int64_t code) {
                       return family().statuses.name(code);
                   }};

std::size_t measure(Bytes frame) {
    if (frame.size() < 2) return 2 + least_length;
    return frame[1] < least_length ? 0 : 2U + frame[1];
}

std::vector<std::uint8_t> make_header(FrameType /*type*/, std::uint8_t code, std::size_t size) {
    return {start_bytes[0], static_cast<std::uint8_t>(least_length + size), 0x01, code};
}

}  // namespace

const Family& family() {
    static const Family r600{
        .name = "r600",
        .title = "R-600",
        .readers = "R-600 and other R2000 readers: IND903, YR900",
        .hint = 4,
        .usual_baud = 115200,
        .framing = {.sketch = "A0 len addr cmd … -sum",
                    .marker = Marker::weak,
                    .start_bytes = start_bytes,
                    .header_size = 4,
                    .code_at = 3,
                    .address_at = 2,
                    .checksum = {.compute = negated_byte_sum},
                    .measure = measure,
                    .make_header = make_header},
        .commands = {},
        .statuses = {},
        .status_field = &status,
        .read_header = just<start, length, address, command>,
    };
    return r600;
}

}  // namespace uhftap::r600
