#pragma once

#include <bit>
#include <cstdint>
#include <cstring>
#include <deque>
#include <vector>

#include "dissect/analysis/tag_record.hpp"

namespace uhftap {

/// Owns the records, and finds each by its key. `std::unordered_map` would take a fifth of all the time for a read.
class TagIndex {
public:
    /// Null if the tag has no record.
    [[nodiscard]] TagRecord* find(TagRecord::Key key, Bytes id) const {
        for (std::size_t at = home_of(id);; at = after(at)) {
            TagRecord* record = slots_[at];
            if (record == nullptr || (record->key == key && is_same(as_bytes(record->id), id))) return record;
        }
    }

    /// For a tag that has no record yet.
    TagRecord& add(TagRecord::Key key, Bytes id);

private:
    using Word = std::uint32_t;

    static std::uint64_t random_seed();

    static Word word_at(Bytes bytes, std::size_t at) {
        Word word = 0;
        std::memcpy(&word, bytes.data() + at, sizeof word);
        return word;
    }

    /// A word at a time, the last one overlapping: an id is too short to be worth a call.
    static bool is_same(Bytes one, Bytes other) {
        if (one.size() != other.size() || one.size() < sizeof(Word)) return as_text(one) == as_text(other);
        const std::size_t last = one.size() - sizeof(Word);
        Word difference = word_at(one, last) ^ word_at(other, last);
        for (std::size_t at = 0; at < last; at += sizeof(Word)) difference |= word_at(one, at) ^ word_at(other, at);
        return difference == 0;
    }

    [[nodiscard]] std::size_t home_of(Bytes id) const {
        constexpr std::uint64_t golden_ratio = 0x9E3779B97F4A7C15;
        const auto mixed = [](std::uint64_t hash, std::uint64_t word) {
            return (std::rotl(hash, 29) ^ word) * golden_ratio;
        };
        std::uint64_t hash = seed_ * (2 * id.size() + 1);
        if (id.size() < sizeof(Word)) return mixed(mixed(hash, big_endian(id)), 0) >> unused_bits_;
        const std::size_t last = id.size() - sizeof(Word);
        for (std::size_t at = 0; at < last; at += sizeof(Word)) hash = mixed(hash, word_at(id, at));
        return mixed(mixed(hash, word_at(id, last)), 0) >> unused_bits_;
    }

    [[nodiscard]] std::size_t after(std::size_t at) const { return (at + 1) & (slots_.size() - 1); }
    void place(TagRecord& record);

    /// Drawn anew in each run, so that no capture can be made to crowd one slot.
    std::uint64_t seed_ = random_seed();
    int unused_bits_ = 64 - 14;  ///< Of a hash.
    std::vector<TagRecord*> slots_ = std::vector<TagRecord*>(std::size_t{1} << (64 - unused_bits_));
    std::deque<TagRecord> records_;
};

}  // namespace uhftap
