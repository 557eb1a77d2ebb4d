// The UART decoder of sigrok-cli, one byte a line, with or without the range of samples:
//   100009-100078 uart-1: BB

#include <array>

#include "capture/input/text/general/marks.hpp"
#include "capture/input/text/layout.hpp"
#include "capture/input/text/layouts/cell_format.hpp"
#include "capture/input/text/letters.hpp"

namespace uhftap::capture {
namespace {

struct Annotation {
    std::uint64_t first_sample = 0;
    std::uint64_t last_sample = 0;
    std::string_view decoder;  ///< With the class of the annotation, where that is printed.
    std::string_view text;
};

std::optional<Annotation> parse_annotation(std::string_view line) {
    Annotation annotation;
    line = trimmed(line);
    if (const auto first = take_number(line)) {
        const auto last = take_word(line, "-") ? take_number(line) : std::nullopt;
        if (!last) return std::nullopt;
        annotation.first_sample = *first;
        annotation.last_sample = *last;
        line = trimmed(line);
    }
    const std::size_t colon = line.rfind(':');
    if (!starts_with_word(line, "uart-") || !is_digit(char_at(line, 5)) || colon == nowhere) return std::nullopt;
    annotation.decoder = line.substr(0, colon);
    annotation.text = trimmed(line.substr(colon + 1));
    if (annotation.text.size() > 2 && annotation.text.starts_with('"'))
        annotation.text = annotation.text.substr(1, annotation.text.size() - 2);
    return annotation;
}

class SigrokLayout final : public Layout {
public:
    explicit SigrokLayout(CellFormat format) : format_(format) {}

    [[nodiscard]] std::string name() const override { return "sigrok UART annotations"; }
    [[nodiscard]] std::string_view advice() const override {
        return "decode with format=hex and -A uart=rx-data:tx-data";
    }

    bool read(std::string_view line, Transcript& out) override {
        const auto annotation = parse_annotation(line);
        if (!annotation) return false;
        const std::string_view text = annotation->text;
        // In hex a byte has two digits, and a lone digit is one of its bits.
        const auto byte = format_ == CellFormat::hex && text.size() == 1 ? std::nullopt : byte_in_cell(text, format_);
        if (!byte) return read_fault(text, out);
        if (annotation->decoder != decoder_) {
            decoder_ = annotation->decoder;
            origin_.sender = out.senders().wire(decoder_, sender_named_in(decoder_).direction);
        }
        // The sample rate is not printed, but 200 bytes last as long as a pause at the usual baud rates.
        const std::uint64_t silence = annotation->first_sample - std::min(annotation->first_sample, last_sample_);
        origin_.continues = silence / 200 <= annotation->last_sample - annotation->first_sample;
        last_sample_ = annotation->last_sample;
        out.add_bytes(origin_, std::array{*byte});
        return true;
    }

private:
    bool read_fault(std::string_view text, Transcript& out) const {
        if (starts_with_word(text, "frame error")) {
            out.add_fault(origin_, EventCode::framing_error);
        } else if (starts_with_word(text, "parity error")) {
            out.add_fault(origin_, EventCode::parity_error);
        } else if (starts_with_word(text, "break")) {
            out.add_fault(origin_, EventCode::line_break);
        } else {
            return false;
        }
        return true;
    }

    CellFormat format_;
    std::string decoder_;
    Origin origin_;
    std::uint64_t last_sample_ = 0;
};

}  // namespace

std::unique_ptr<Layout> detect_sigrok(const Sample& sample) {
    std::vector<Cell> cells;
    for (const std::string& line : sample.lines) {
        const auto annotation = parse_annotation(line);
        if (!annotation) continue;
        if (annotation->text.size() <= 3)
            cells.push_back({std::string(annotation->decoder), std::string(annotation->text)});
    }
    // Bits are annotated too unless they are left out, and only a decimal byte can look like one.
    const auto is_hex_only = [](const Cell& cell) {
        return cell.text.size() == 2 && (cell.text[0] == '0' || !whole_number(cell.text));
    };
    if (std::ranges::any_of(cells, is_hex_only)) return std::make_unique<SigrokLayout>(CellFormat::hex);
    const auto format = choose_cell_format(cells, sample);
    return format ? std::make_unique<SigrokLayout>(*format) : nullptr;
}

}  // namespace uhftap::capture
