#include "dissect/core/examples.hpp"

#include <charconv>
#include <stdexcept>
#include <string>

namespace uhftap {
namespace {

constexpr std::string_view marks = "><*";  // In the order of `FrameType`.

std::vector<std::uint8_t> parse_hex(std::string_view text) {
    std::vector<std::uint8_t> bytes;
    while (!text.empty()) {
        const bool is_space = text.front() == ' ';
        if (!is_space &&
            (text.size() < 2 ||
             std::from_chars(text.data(), text.data() + 2, bytes.emplace_back(), 16).ptr != text.data() + 2)) {
            throw std::logic_error("an example is not hex at: " + std::string(text));
        }
        text.remove_prefix(is_space ? 1 : 2);
    }
    return bytes;
}

}  // namespace

std::vector<Example> examples_of(const Family& family, const Command& command) {
    std::vector<Example> examples;
    const std::string_view text = command.examples;
    for (std::size_t at = text.find_first_of(marks); at != std::string_view::npos;) {
        const std::size_t next = text.find_first_of(marks, at + 1);
        const std::string_view hex = text.substr(at + 1, next - at - 1);
        const auto type = static_cast<FrameType>(marks.find(text[at]));
        const std::vector<std::uint8_t> bytes = parse_hex(hex);
        const bool has_code = !hex.empty() && hex.front() != ' ';
        examples.push_back({type == FrameType::command ? Direction::host : Direction::reader,
                            family.framing.make_frame(type, has_code ? bytes.front() : command.code,
                                                      Bytes(bytes).subspan(has_code ? 1 : 0))});
        at = next;
    }
    return examples;
}

}  // namespace uhftap
