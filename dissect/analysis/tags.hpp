#pragma once

// What a capture says about each tag.

#include <algorithm>
#include <array>
#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <unordered_map>
#include <vector>

#include "dissect/core/item.hpp"

namespace uhftap {

/// The range and mean of some signal strengths.
struct Strengths {
    std::uint64_t count = 0;
    std::int64_t sum = 0;
    int least = std::numeric_limits<int>::max();
    int most = std::numeric_limits<int>::min();

    void add(int strength) { merge({1, strength, strength, strength}); }

    void merge(const Strengths& other) {
        count += other.count;
        sum += other.sum;
        least = std::min(least, other.least);
        most = std::max(most, other.most);
    }

    /// Rounded to the nearest tenth. Only where `count` is not 0.
    [[nodiscard]] std::int64_t mean_in_tenths() const;
};

/// The reads of one tag, on one antenna or on all.
struct Reception {
    std::optional<int> antenna{};
    std::uint64_t reads = 0;
    Strengths dbm{};
    Strengths raw{};
};

struct TagRecord {
    /// What the tag is known by: its EPC, or where the reader gave none, its TID or UID.
    enum class Key : std::uint8_t { epc, tid, uid };

    struct Sighting {
        std::uint64_t number = 0;
        std::optional<std::int64_t> time_ns{};  ///< Nothing where it was invented.
    };

    Key key = Key::epc;
    Bytes id{};
    std::optional<std::uint16_t> pc{};
    Sighting first{};
    Sighting last{};
    std::vector<std::vector<std::uint8_t>> tids{};  ///< Several where tags share the EPC.
    std::vector<Reception> by_antenna{};            ///< In the order of the antennas.

    [[nodiscard]] Bytes epc() const { return key == Key::epc ? id : Bytes(); }
    [[nodiscard]] Bytes uid() const { return key == Key::uid ? id : Bytes(); }
    [[nodiscard]] Bytes tid() const { return tids.empty() ? Bytes() : Bytes(tids.front()); }
    [[nodiscard]] Reception total() const;
    /// The pure identity URI; empty unless the EPC is a valid GS1 one.
    [[nodiscard]] std::string uri() const;
};

class TagTable {
public:
    static constexpr std::size_t most_tids = 4;

    explicit TagTable(std::size_t most_tags = 1'000'000) : most_tags_(most_tags) {}
    TagTable(const TagTable&) = delete;
    TagTable& operator=(const TagTable&) = delete;

    void add(const Item& item) {
        if (!item.tags.empty()) add_tags(item);
    }

    /// In the order of their first reads.
    [[nodiscard]] std::span<const TagRecord* const> records() const { return order_; }
    [[nodiscard]] std::uint64_t reads() const { return reads_; }

    [[nodiscard]] bool is_full() const { return reads_past_limit_ != 0; }

    /// A line for each kind of read that the records leave out, the limit on their number first.
    [[nodiscard]] std::vector<std::string> omissions() const;

private:
    static constexpr int recent_bits = 14;

    void add_tags(const Item& item);
    TagRecord* record_of(const Tag& tag);
    TagRecord* find_or_add(TagRecord::Key key, std::string_view id);
    void keep_tid(TagRecord& record, Bytes tid);

    std::size_t most_tags_;
    std::array<std::unordered_map<std::string, TagRecord>, 3> by_key_;
    /// The last record found for each value of a quick hash. It spares most reads the slower map.
    std::vector<TagRecord*> recent_ = std::vector<TagRecord*>(std::size_t{1} << recent_bits);
    std::vector<const TagRecord*> order_;
    std::uint64_t reads_ = 0;
    std::uint64_t damaged_reads_ = 0;
    std::uint64_t reads_past_limit_ = 0;
    bool has_dropped_tids_ = false;
};

}  // namespace uhftap
