#pragma once

// Gathers a capture's reads by tag.

#include <span>
#include <string>
#include <vector>

#include "dissect/analysis/tag_index.hpp"
#include "dissect/core/item.hpp"

namespace uhftap {

class TagTable {
public:
    static constexpr std::size_t most_tids = 4;

    explicit TagTable(std::size_t most_tags = 1'000'000) : most_tags_(most_tags) {}
    TagTable(const TagTable&) = delete;
    TagTable& operator=(const TagTable&) = delete;

    void add(const Item& item) {
        if (!item.tags.empty()) add_tags(item, true);
    }

    /// Instead of `add`, where only the numbers of reads and of tags are wanted.
    void count(const Item& item) {
        if (!item.tags.empty()) add_tags(item, false);
    }

    /// In the order of their first reads.
    [[nodiscard]] std::span<const TagRecord* const> records() const { return order_; }
    [[nodiscard]] std::uint64_t reads() const { return reads_; }

    [[nodiscard]] bool is_full() const { return reads_past_limit_ != 0; }

    /// A line for each kind of read that the records leave out, the limit on their number first.
    [[nodiscard]] std::vector<std::string> omissions() const;

private:
    void add_tags(const Item& item, bool with_details);
    TagRecord* record_of(const Tag& tag);
    TagRecord* add_record(TagRecord::Key key, Bytes id);
    void keep_details(TagRecord& record, const Tag& tag, const Item& item);
    void keep_tid(TagRecord& record, Bytes tid);

    std::size_t most_tags_;
    TagIndex index_;
    std::vector<const TagRecord*> order_;
    std::uint64_t reads_ = 0;
    std::uint64_t damaged_reads_ = 0;
    std::uint64_t reads_past_limit_ = 0;
    bool has_dropped_tids_ = false;
};

}  // namespace uhftap
