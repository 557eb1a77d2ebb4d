#pragma once

// Writes JSON straight into a string: a tree of values for each frame would cost more than decoding it.

#include <cstdint>
#include <string>
#include <string_view>

#include "dissect/core/text.hpp"

namespace uhftap::cli {

/// Escapes, in place, what was appended from `start` on. It must be UTF-8, as `append_printable` leaves it.
void escape_json_from(std::string& out, std::size_t start);

/// One object. It opens when made and closes when destroyed, so nest them by scope.
class JsonObject {
public:
    explicit JsonObject(std::string& out) : out_(out) { out_ += '{'; }
    ~JsonObject() { out_ += '}'; }
    JsonObject(const JsonObject&) = delete;
    JsonObject& operator=(const JsonObject&) = delete;

    /// Writes the key; the caller appends the value.
    std::string& key(std::string_view name) {
        if (out_.back() != '{') out_ += ',';
        out_ += '"';
        out_ += name;
        return out_ += "\":";
    }

    void number(std::string_view name, std::int64_t value) { append_number(key(name), value); }
    void decimal(std::string_view name, std::int64_t scaled, int decimals) {
        append_trimmed(key(name), scaled, decimals);
    }
    void boolean(std::string_view name, bool value) { key(name) += value ? "true" : "false"; }
    void null(std::string_view name) { key(name) += "null"; }

    void hex(std::string_view name, Bytes bytes) {
        append_hex(key(name) += '"', bytes);
        out_ += '"';
    }

    void text(std::string_view name, std::string_view value) {
        text_from(name, [&](std::string& out) { out += value; });
    }

    /// A string that `append(out)` makes.
    template <class Append>
    void text_from(std::string_view name, Append append) {
        const std::size_t start = (key(name) += '"').size();
        append(out_);
        escape_json_from(out_, start);
        out_ += '"';
    }

    /// An array, with `append(element)` writing each value.
    template <class Elements, class Append>
    void array(std::string_view name, const Elements& elements, Append append) {
        key(name) += '[';
        for (const auto& element : elements) {
            if (out_.back() != '[') out_ += ',';
            append(element);
        }
        out_ += ']';
    }

private:
    std::string& out_;
};

}  // namespace uhftap::cli
