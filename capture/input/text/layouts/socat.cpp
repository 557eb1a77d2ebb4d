// socat -x, with or without -v:
//   > 2026/01/02 12:00:01.000123000  length=7 from=0 to=6
//    bb 00 22 00 00 22 7e                             ..".."~

#include <fmt/core.h>
#include <utility>

#include "capture/input/text/layout.hpp"
#include "capture/input/text/layouts/hex_row.hpp"

namespace uhftap::capture {
namespace {

struct Heading {
    bool is_rightward;
    Stamp stamp;
    bool has_nine_digits;
    std::uint64_t length;
};

std::optional<Heading> parse_heading(std::string_view line) {
    line = trimmed(line);
    if (!line.starts_with('>') && !line.starts_with('<')) return std::nullopt;
    const std::string_view time = trimmed(line.substr(1));
    std::string_view rest = time;
    const Stamp stamp = take_clock(rest);
    const auto length = leading_number(after_word(rest, "length="));
    if (!stamp || !length || !has_word(rest, "from=")) return std::nullopt;
    return Heading{line[0] == '>', stamp, time.size() - rest.size() == time.find('.') + 10, *length};
}

class SocatLayout final : public Layout {
public:
    explicit SocatLayout(bool pads_microseconds) : pads_microseconds_(pads_microseconds) {}

    [[nodiscard]] std::string name() const override { return "socat output"; }
    [[nodiscard]] std::string_view advice() const override {
        return "run socat with -x, since -v alone does not keep the bytes";
    }

    bool read(std::string_view line, Transcript& out) override {
        if (const auto heading = parse_heading(line)) {
            start_block(*heading, out);
            return true;
        }
        // With -v a row ends early at a line feed, and its text starts after a gap.
        line = trimmed(line);
        const std::size_t gap = line.find("  ");
        bytes_.clear();
        append_hex_row(bytes_,
                       char_at(line, 2) == ' ' && char_at(line, 3) != ' ' ? line.substr(0, gap) : line.substr(0, 2),
                       missing_);
        if (bytes_.empty()) return line == "--";
        missing_ -= bytes_.size();
        out.add_bytes(origin_, bytes_);
        origin_.continues = true;
        return true;
    }

    void finish(Transcript& out) override {
        if (missing_ == 0 || !out.has_bytes()) return;
        out.add_loss(origin_, fmt::format("{} bytes of a block are missing", std::exchange(missing_, 0)));
    }

private:
    void start_block(const Heading& heading, Transcript& out) {
        finish(out);
        // Which of socat's two addresses is the reader is up to whoever ran it.
        origin_ = {heading.stamp, heading.is_rightward ? out.senders().wire(">", Direction::host)
                                                       : out.senders().wire("<", Direction::reader)};
        const std::int64_t fraction = heading.stamp.ns % second_ns;
        if (pads_microseconds_ && heading.has_nine_digits && fraction < 1'000'000) origin_.stamp.ns += fraction * 999;
        missing_ = heading.length;
    }

    bool pads_microseconds_;
    Origin origin_;
    std::uint64_t missing_ = 0;
    std::vector<std::uint8_t> bytes_;
};

}  // namespace

std::unique_ptr<Layout> detect_socat(const Sample& sample) {
    bool has_heading = false;
    // socat 1.7.4 pads microseconds to nine digits, so that the first three are always zero.
    bool pads_microseconds = true;
    for (const std::string& line : sample.lines) {
        const auto heading = parse_heading(line);
        if (!heading) continue;
        has_heading = true;
        pads_microseconds &= heading->stamp.ns % second_ns < 1'000'000;
    }
    return has_heading ? std::make_unique<SocatLayout>(pads_microseconds) : nullptr;
}

}  // namespace uhftap::capture
