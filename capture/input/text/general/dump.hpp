#pragma once

#include <optional>
#include <vector>

#include "capture/input/text/layout.hpp"

namespace uhftap::capture {

/// How a dump writes the bytes of a row.
struct DumpFormat {
    std::string_view name;
    unsigned radix;         ///< Zero for the characters of `od -c`.
    std::size_t digits;     ///< Of a number; zero for any.
    std::size_t word_size;  ///< Bytes in a number; zero for as many as its digits hold.
    bool little_endian;

    /// What can fill up the last word or the last row, so that only the final offset tells it from data.
    [[nodiscard]] constexpr std::uint8_t padding() const { return radix == 0 ? ' ' : 0; }
    [[nodiscard]] constexpr std::size_t most_padding() const { return radix == 0 ? 15 : little_endian ? 3 : 0; }
};

/// Reads the rows of xxd, hexdump and od, which start with an offset.
class Dump {
public:
    /// Nothing unless the sample has rows whose offsets add up.
    static std::optional<Dump> detect(const Sample& sample);

    [[nodiscard]] std::string name() const;

    /// False where the line is no part of the dump.
    bool read(std::string_view line, Origin origin, Transcript& out);

    void finish(Transcript& out);

private:
    struct Score;

    Dump(const DumpFormat& format, unsigned offset_radix) : format_(format), offset_radix_(offset_radix) {}

    /// Returns the row's offset, and leaves its bytes in `row_`. The last row of a dump has none.
    std::optional<std::uint64_t> parse(std::string_view line);
    bool append_number(std::string_view digits);
    void bridge_to(std::uint64_t offset, Transcript& out);
    Score score(const Sample& sample);

    DumpFormat format_;
    unsigned offset_radix_;
    std::vector<std::uint8_t> row_;
    std::vector<std::uint8_t> previous_row_;
    Origin origin_;
    std::uint64_t next_offset_ = 0;
    std::size_t held_padding_ = 0;  ///< Bytes of the last row that may turn out to be padding.
    bool repeats_ = false;
};

}  // namespace uhftap::capture
