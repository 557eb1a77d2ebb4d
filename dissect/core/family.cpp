#include "dissect/core/family.hpp"

namespace uhftap {

const Family* family_named(std::string_view name) {
    for (const Family* family : all_families()) {
        if (family->name == name) return family;
    }
    return nullptr;
}

const Family* family_with_hint(std::uint8_t hint) {
    for (const Family* family : all_families()) {
        if (family->hint == hint) return family;
    }
    return nullptr;
}

}  // namespace uhftap
