#pragma once

// Decodes a conversation written as text, and keeps the items for a test to look at.

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "dissect/core/decoder.hpp"

namespace uhftap::test {

using ByteVector = std::vector<std::uint8_t>;

/// Spaces are ignored.
ByteVector hex(std::string_view digits);

bool has_control_character(std::string_view text);

struct Read {
    Direction direction;
    ByteVector bytes;
    std::int64_t gap_ns = 25'000'000;  ///< Since the read before.
};

/// An item that owns its bytes.
struct Decoded : Item {
    explicit Decoded(const Item& item);

    [[nodiscard]] std::string summary() const;
    /// The text of the first field with this filter name, or "(absent)".
    [[nodiscard]] std::string text(std::string_view id) const;
    [[nodiscard]] std::vector<std::string> texts(std::string_view id) const;
    /// The ids of its problems, with a space between them.
    [[nodiscard]] std::string problem_ids() const;

private:
    std::shared_ptr<ByteVector> storage_;
};

/// They borrow the bytes of the reads.
std::vector<Packet> packets_of(const std::vector<Read>& reads);

void feed(Decoder& decoder, const std::vector<Read>& reads);

std::vector<Decoded> decode(const std::vector<Read>& reads, const Decoder::Options& options = {});

/// A read for each line. A line is a mark, a code and a body, and the rest of the frame is added: "> 39 0000FFFF 03".
/// The marks are > for a command, < for a reply and * for a notice. After >> or << the bytes are taken as they are.
std::vector<Read> script(std::string_view family, const std::vector<std::string_view>& lines);

inline std::vector<Decoded> talk(std::string_view family, const std::vector<std::string_view>& lines) {
    return decode(script(family, lines));
}

}  // namespace uhftap::test
