#include "cli/output/wrapping.hpp"

#include <algorithm>

namespace uhftap::cli {

void append_wrapped(std::string& out, std::string_view text, std::size_t indent) {
    constexpr std::size_t page_width = 100;
    const std::size_t width = page_width - std::min(indent, page_width / 2);
    while (true) {
        std::size_t end = std::min(text.find('\n'), text.size());
        if (end > width) {
            const std::size_t space = text.rfind(' ', width);
            end = std::min(space == std::string_view::npos ? text.find(' ') : space, end);
        }
        out.append(text.substr(0, end)).append("\n");
        if (end == text.size()) return;
        text.remove_prefix(end + 1);
        out.append(indent, ' ');
    }
}

}  // namespace uhftap::cli
