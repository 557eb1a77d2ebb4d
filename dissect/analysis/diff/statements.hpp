#pragma once

#include <deque>
#include <unordered_map>

#include "dissect/analysis/diff/meaning.hpp"

namespace uhftap::diff {

/// The distinct things that a capture says. Each keeps the first frame that said it, to be decoded again for a report.
class Statements {
public:
    using Id = std::uint32_t;

    struct Statement {
        Hash hash;
        Hash topic;
        const Family* family;
        const Command* request;
        std::uint32_t bytes_at;
        std::uint32_t facts_at;
        std::uint16_t size;
        std::uint16_t index;
        std::uint8_t asked_count;
        std::uint8_t recalled_count;
        Aspect aspect;
        ItemKind kind;
        std::optional<Checksum> checksum;
        Direction direction;
        bool is_command;
    };

    /// `meaning` is that aspect of the item.
    Id add(const Item& item, const Meaning& meaning, Aspect aspect, std::size_t index);

    [[nodiscard]] const Statement& operator[](Id id) const { return statements_[id]; }
    [[nodiscard]] std::size_t bytes_kept() const { return bytes_.size(); }

    /// Decodes the statement's frame into `item`, whose bytes are valid until the next `add`.
    void recall(Id id, Item& item) const;

private:
    std::deque<Statement> statements_;
    std::unordered_map<Hash, Id> ids_;
    std::vector<std::uint8_t> bytes_;
    std::deque<Facts::Fact> facts_;
    std::uint64_t last_number_ = 0;  ///< Of the item that `bytes_` ends with.
};

}  // namespace uhftap::diff
