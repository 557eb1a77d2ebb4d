#include "dissect/analysis/tag_index.hpp"

#include <random>

namespace uhftap {

TagRecord& TagIndex::add(TagRecord::Key key, Bytes id) {
    constexpr std::size_t least_slots_for_each = 2;
    if (records_.size() * least_slots_for_each >= slots_.size()) {
        slots_.assign(2 * slots_.size(), nullptr);
        --unused_bits_;
        for (TagRecord& record : records_) place(record);
    }
    place(records_.emplace_back(TagRecord{std::string(as_text(id)), key}));
    return records_.back();
}

std::uint64_t TagIndex::random_seed() {
    std::random_device source;
    return std::uniform_int_distribution<std::uint64_t>()(source) | 1;
}

void TagIndex::place(TagRecord& record) {
    std::size_t at = home_of(as_bytes(record.id));
    while (slots_[at] != nullptr) at = after(at);
    slots_[at] = &record;
}

}  // namespace uhftap
