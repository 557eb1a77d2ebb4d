// Reads a reader's raw bytes from stdin, and prints the EPC of each tag that it reports.

#include <array>
#include <cstdio>

#include <dissect/core/decoder.hpp>
#include <dissect/core/text.hpp>

int main() {
    uhftap::Decoder decoder({}, [](const uhftap::Item& item) {
        if (item.checksum != uhftap::Checksum::good) return;
        for (const uhftap::Tag& tag : item.tags) std::puts(uhftap::to_hex(tag.epc).c_str());
    });
    std::array<std::uint8_t, 4096> buffer{};
    while (const std::size_t size = std::fread(buffer.data(), 1, buffer.size(), stdin)) {
        decoder.feed({.direction = uhftap::Direction::reader, .payload = {buffer.data(), size}});
    }
    decoder.finish();
}
