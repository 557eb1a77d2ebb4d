#include "dissect/analysis/diff/rules.hpp"

#include <algorithm>
#include <cctype>

namespace uhftap::diff {
namespace {

bool has_words(std::string_view id, std::string_view words) {
    const auto is_separator = [](char character) { return character == '.' || character == '_'; };
    for (auto at = id.find(words); at != std::string_view::npos; at = id.find(words, at + 1)) {
        const std::size_t end = at + words.size();
        if ((at == 0 || id[at - 1] == '.') && (end == id.size() || is_separator(id[end]))) return true;
    }
    return false;
}

bool is_same_but_for_case(std::string_view one, std::string_view other) {
    return std::equal(one.begin(), one.end(), other.begin(), other.end(), [](unsigned char left, unsigned char right) {
        return std::tolower(left) == std::tolower(right);
    });
}

}  // namespace

bool Rules::ignore(std::string_view name) {
    if (name.ends_with('.')) name.remove_suffix(1);
    bool exists = false;
    for (const Field* field : all_fields()) {
        if (has_words(field->id, name) || is_same_but_for_case(field->label, name)) {
            ignored_[field->enrolment.index] = true;
            exists = true;
        }
    }
    return exists;
}

}  // namespace uhftap::diff
