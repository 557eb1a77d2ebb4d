#include "dissect/gen2/gs1.hpp"

#include <algorithm>

#include "dissect/core/text.hpp"

namespace uhftap::gen2 {
namespace {

class Bits {
public:
    explicit Bits(Bytes bytes) : bytes_(bytes) {}

    std::uint64_t take(std::size_t count) {
        std::uint64_t value = 0;
        while (count > 0) {
            const std::size_t in_byte = 8 - at_ % 8;
            const std::size_t step = std::min(count, in_byte);
            value = value << step | (bytes_[at_ / 8] >> (in_byte - step) & ((1U << step) - 1));
            at_ += step;
            count -= step;
        }
        return value;
    }

private:
    Bytes bytes_;
    std::size_t at_ = 0;
};

enum class Tail : std::uint8_t { none, zeros, number, text };

/// A company prefix and a reference share some bits and some digits; the partition says how.
struct Scheme {
    std::string_view name;
    std::size_t size;
    std::size_t shared_bits;
    int shared_digits;
    Tail tail;
    std::size_t tail_bits;
};

constexpr std::uint8_t first_header = 0x30;
constexpr std::uint8_t gid_header = 0x35;
constexpr auto schemes = std::to_array<Scheme>({
    {"sgtin", 12, 44, 13, Tail::number, 38},
    {"sscc", 12, 58, 17, Tail::zeros, 24},
    {"sgln", 12, 41, 12, Tail::number, 41},
    {"grai", 12, 44, 12, Tail::number, 38},
    {"giai", 12, 82, 25, Tail::none, 0},
    {"gid", 12, 0, 0, Tail::none, 0},
    {"sgtin", 26, 44, 13, Tail::text, 140},
});
constexpr std::array<std::size_t, 7> company_bits_by_partition{40, 37, 34, 30, 27, 24, 20};

bool fits(const Gs1Identity::Number& number) {
    std::uint64_t limit = 1;
    for (int digit = 0; digit < number.digits; ++digit) limit *= 10;
    return number.value < limit;
}

bool is_in_gs1_alphabet(char character) {
    const bool is_letter = (character >= 'A' && character <= 'Z') || (character >= 'a' && character <= 'z');
    return is_letter || (character >= '%' && character <= '?') || character == '!' || character == '"' ||
           character == '_';
}

bool take_serial(Bits& bits, Gs1Identity& identity) {
    bool has_ended = false;
    for (std::size_t i = 0; i + 1 < identity.serial.size(); ++i) {
        const char character = identity.serial[i] = static_cast<char>(bits.take(7));
        if (character != 0 && (has_ended || !is_in_gs1_alphabet(character))) return false;
        has_ended = character == 0;
    }
    return identity.serial.front() != 0;
}

}  // namespace

std::optional<Gs1Identity> parse_gs1(Bytes epc) {
    if (!has_gs1_header(epc)) return std::nullopt;
    const Scheme& scheme = schemes[epc.front() - first_header];
    if (epc.size() != scheme.size) return std::nullopt;
    Bits bits(epc.subspan(1));
    if (epc.front() == gid_header)
        return Gs1Identity{scheme.name, {{{bits.take(28)}, {bits.take(24)}, {bits.take(36)}}}, 3};

    bits.take(3);  // The filter is no part of the identity.
    const std::uint64_t partition = bits.take(3);
    if (partition >= company_bits_by_partition.size()) return std::nullopt;
    const std::size_t company_bits = company_bits_by_partition[partition];
    const int company_digits = 12 - static_cast<int>(partition);
    Gs1Identity identity{scheme.name, {}, 2};
    auto& [company, reference, serial] = identity.numbers;
    company = {bits.take(company_bits), company_digits};
    reference = {bits.take(scheme.shared_bits - company_bits), scheme.shared_digits - company_digits};
    if (!fits(company) || !fits(reference)) return std::nullopt;

    switch (scheme.tail) {
        case Tail::none: reference.digits = -1; return identity;
        case Tail::zeros: return bits.take(scheme.tail_bits) == 0 ? std::optional(identity) : std::nullopt;
        case Tail::text: return take_serial(bits, identity) ? std::optional(identity) : std::nullopt;
        case Tail::number: break;
    }
    serial = {bits.take(scheme.tail_bits)};
    identity.count = 3;
    return identity;
}

void append_uri(std::string& out, const Gs1Identity& identity) {
    out.append("urn:epc:id:").append(identity.scheme);
    for (std::size_t i = 0; i < identity.count; ++i) {
        const auto [value, digits] = identity.numbers[i];
        out += i == 0 ? ':' : '.';
        const std::size_t start = out.size();
        if (digits != 0) append_number(out, static_cast<std::int64_t>(value));
        if (digits > 0) out.insert(start, static_cast<std::size_t>(digits) - (out.size() - start), '0');
    }
    if (identity.serial.front() != 0) out += '.';
    for (const char character : std::string_view(identity.serial.data())) {
        if (std::string_view("\"%&/<>?").find(character) == std::string_view::npos) {
            out += character;
        } else {
            append_hex(out += '%', as_bytes({&character, 1}));
        }
    }
}

}  // namespace uhftap::gen2
