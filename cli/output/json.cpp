#include "cli/output/json.hpp"

namespace uhftap::cli {
namespace {

bool needs_escape(char character) {
    return character == '"' || character == '\\' || static_cast<unsigned char>(character) < 0x20;
}

}  // namespace

void escape_json_from(std::string& out, std::size_t start) {
    // Without an early exit this loop is vectorised, and nearly all text needs no escape.
    bool is_needed = false;
    for (const char character : std::string_view(out).substr(start)) is_needed |= needs_escape(character);
    if (!is_needed) return;
    const std::string text = out.substr(start);
    out.resize(start);
    for (const char character : text) {
        if (static_cast<unsigned char>(character) < 0x20) {
            append_hex(out += "\\u00", as_bytes({&character, 1}));
        } else {
            if (needs_escape(character)) out += '\\';
            out += character;
        }
    }
}

}  // namespace uhftap::cli
