#include "dissect/core/framing.hpp"

namespace uhftap {

void Framing::write_checksum(std::span<std::uint8_t> frame, std::uint16_t value) const {
    for (std::uint8_t& byte : frame.subspan(checksum_at(frame), checksum.size)) {
        byte = static_cast<std::uint8_t>(value);
        value >>= 8;
    }
}

std::vector<std::uint8_t> Framing::make_frame(FrameType type, std::uint8_t code, Bytes body) const {
    std::vector<std::uint8_t> frame = make_header(type, code, body.size());
    frame.insert(frame.end(), body.begin(), body.end());
    frame.resize(frame.size() + trailer_size());
    write_checksum(frame, expected_checksum(frame));
    if (!end_bytes.empty()) frame.back() = end_byte(frame);
    return frame;
}

}  // namespace uhftap
