#include "dissect/core/detection.hpp"

namespace uhftap {

const std::array<FamilySet, 256>& families_by_start_byte() {
    static const auto table = [] {
        std::array<FamilySet, 256> sets{};
        for (const Family* family : all_families()) {
            for (const std::uint8_t byte : family->framing.start_bytes) sets[byte] |= set_of(family);
            if (!family->framing.start_bytes.empty()) continue;
            for (FamilySet& set : sets) set |= set_of(family);
        }
        return sets;
    }();
    return table;
}

FamilySet set_of(const Family* family) {
    FamilySet bit = 1;
    for (const Family* other : all_families()) {
        if (other == family) return bit;
        bit = static_cast<FamilySet>(bit << 1);
    }
    return 0;
}

}  // namespace uhftap
