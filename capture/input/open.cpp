// Tells the kinds of input apart, and opens each with its reader.

#include <fmt/core.h>
#include <cctype>
#include <utility>

#include "capture/error.hpp"
#include "capture/input/gzip.hpp"
#include "capture/input/own_capture.hpp"
#include "capture/input/queued_source.hpp"
#include "capture/input/system.hpp"
#include "capture/source.hpp"

namespace uhftap::capture {
namespace {

class PastedHex final : public QueuedSource {
public:
    explicit PastedHex(const std::string& text) {
        std::string digits;
        for (const char letter : text) {
            if (std::isspace(static_cast<unsigned char>(letter)) == 0) digits += letter;
        }
        if (digits.empty() || digits.size() % 2 != 0 ||
            digits.find_first_not_of("0123456789abcdefABCDEF") != std::string::npos) {
            throw Error("--hex: odd or not hex; give two hex digits for each byte");
        }
        std::vector<std::uint8_t> bytes;
        for (std::size_t i = 0; i < digits.size(); i += 2) bytes.push_back(std::stoi(digits.substr(i, 2), nullptr, 16));
        queue().push({.time_invented = true, .payload = bytes});
    }

private:
    bool advance() override { return false; }
};

std::unique_ptr<Source> open_input(std::unique_ptr<Input> input, SourceOptions options) {
    if (!options.tell) options.tell = [](std::string_view) {};
    while (input->window().size() < 12 && input->fill()) {
    }
    if (is_gzip(input->window())) return open_input(gunzip(std::move(input), options), options);
    if (input->window().empty()) throw Error(fmt::format("{} is empty; there is nothing to decode", input->name()));
    auto file = std::make_unique<PcapFile>(std::move(input), options);
    if (file->link_type() == LinkType::uhftap) return open_own_capture(std::move(file), options);
    throw Error(fmt::format("{} has link type {}; give a capture from 'uhftap record'", file->input().name(),
                            file->link_type_name()));
}

}  // namespace

std::string_view input_formats() {
    return "auto|hex|decimal|octal|raw";
}

std::unique_ptr<Source> open_source(const std::string& path, const SourceOptions& options) {
    return open_input(open_file(path, options.waiting), options);
}

std::unique_ptr<Source> open_memory(Bytes bytes, const SourceOptions& options) {
    return open_input(std::make_unique<Input>("the input", bytes), options);
}

std::unique_ptr<Source> open_pasted(const std::string& text, const SourceOptions&) {
    return std::make_unique<PastedHex>(text);
}

}  // namespace uhftap::capture
