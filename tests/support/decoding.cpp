#include "tests/support/decoding.hpp"

#include <algorithm>
#include <stdexcept>

#include "dissect/core/summary.hpp"

namespace uhftap::test {

ByteVector hex(std::string_view digits) {
    std::string packed(digits);
    std::erase(packed, ' ');
    if (packed.size() % 2 != 0) throw std::invalid_argument("odd hex in a test: " + packed);
    ByteVector bytes;
    for (std::size_t at = 0; at < packed.size(); at += 2) {
        bytes.push_back(static_cast<std::uint8_t>(std::stoi(packed.substr(at, 2), nullptr, 16)));
    }
    return bytes;
}

bool has_control_character(std::string_view text) {
    return std::any_of(text.begin(), text.end(), [](unsigned char character) { return character < 0x20; });
}

Decoded::Decoded(const Item& item)
    : Item(item), storage_(std::make_shared<ByteVector>(item.bytes.begin(), item.bytes.end())) {
    bytes = *storage_;
    for (Tag& tag : tags) {
        for (Bytes* id : {&tag.epc, &tag.tid, &tag.uid}) {
            if (!id->empty()) *id = bytes.subspan(static_cast<std::size_t>(id->data() - item.bytes.data()), id->size());
        }
    }
}

std::string Decoded::summary() const {
    std::string line;
    append_summary(line, *this);
    return line;
}

std::string Decoded::text(std::string_view id) const {
    const std::vector<std::string> all = texts(id);
    return all.empty() ? "(absent)" : all.front();
}

std::vector<std::string> Decoded::texts(std::string_view id) const {
    std::vector<std::string> all;
    for (const Value& value : values) {
        if (value.field->id == id) append_text(all.emplace_back(), value, bytes);
    }
    return all;
}

std::string Decoded::problem_ids() const {
    std::string ids;
    for (const Problem& problem : problems) ids.append(ids.empty() ? "" : " ").append(info_of(problem.fault).id);
    return ids;
}

std::vector<Packet> packets_of(const std::vector<Read>& reads) {
    std::vector<Packet> packets;
    std::int64_t now = 1'700'000'000'000'000'000;
    for (const Read& read : reads) {
        now += read.gap_ns;
        packets.push_back({.time_ns = now, .direction = read.direction, .payload = read.bytes});
    }
    return packets;
}

void feed(Decoder& decoder, const std::vector<Read>& reads) {
    for (const Packet& packet : packets_of(reads)) decoder.feed(packet);
}

std::vector<Decoded> decode(const std::vector<Read>& reads, const Decoder::Options& options) {
    std::vector<Decoded> items;
    Decoder decoder(options, [&](const Item& item) { items.emplace_back(item); });
    feed(decoder, reads);
    decoder.finish();
    return items;
}

std::vector<Read> script(std::string_view family, const std::vector<std::string_view>& lines) {
    std::vector<Read> reads;
    for (const std::string_view line : lines) {
        const auto type = static_cast<FrameType>(std::string_view("><*").find(line[0]));
        const bool is_verbatim = line[1] == line[0];
        const ByteVector bytes = hex(line.substr(2));
        reads.push_back({type == FrameType::command ? Direction::host : Direction::reader,
                         is_verbatim
                             ? bytes
                             : family_named(family)->framing.make_frame(type, bytes.at(0), Bytes(bytes).subspan(1))});
    }
    return reads;
}

}  // namespace uhftap::test
