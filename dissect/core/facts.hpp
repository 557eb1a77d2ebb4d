#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <vector>

#include "dissect/core/field.hpp"

namespace uhftap {

/// A few raw values by field: what a request asked, or what is known of a reader.
class Facts {
public:
    struct Fact {
        const Field* field;
        std::optional<std::int64_t> raw;
    };

    /// Null where it is not known.
    [[nodiscard]] const std::int64_t* at(const Field& field) const {
        if ((present_ & bit_of(field)) == 0) return nullptr;
        const std::size_t start = starts_ >> 4 * group_of(field) & latest_start;
        for (auto fact = facts_.begin() + static_cast<std::ptrdiff_t>(start); fact != facts_.end(); ++fact) {
            if (fact->field == &field) return fact->raw ? &*fact->raw : nullptr;
        }
        return nullptr;
    }

    [[nodiscard]] std::optional<std::int64_t> find(const Field& field) const {
        const std::int64_t* raw = at(field);
        return raw == nullptr ? std::nullopt : std::optional(*raw);
    }

    void set(const Field& field, std::optional<std::int64_t> raw) {
        for (Fact& fact : facts_) {
            if (fact.field != &field) continue;
            fact.raw = raw;
            return;
        }
        append(field, raw);
    }

    /// Quicker than `set`, and the earlier value of a field stays the one that is found.
    void append(const Field& field, std::optional<std::int64_t> raw) {
        constexpr std::uint64_t bits_of_first_group = 0x0001'0001'0001'0001;
        if ((present_ & bits_of_first_group << group_of(field)) == 0) {
            starts_ |= std::min<std::uint64_t>(facts_.size(), latest_start) << 4 * group_of(field);
        }
        Fact& fact = facts_.emplace_back();
        fact.field = &field;
        if (raw) fact.raw = *raw;
        present_ |= bit_of(field);
    }

    void clear() {
        facts_.clear();
        present_ = starts_ = 0;
    }

    [[nodiscard]] const std::vector<Fact>& all() const { return facts_; }

private:
    static std::uint64_t bit_of(const Field& field) { return std::uint64_t{1} << field.enrolment.index % 64; }
    static std::size_t group_of(const Field& field) { return field.enrolment.index % 16; }
    static constexpr std::uint64_t latest_start = 15;

    std::vector<Fact> facts_;
    std::uint64_t present_ = 0;  ///< Most look-ups find nothing, and this tells them so at once.
    std::uint64_t starts_ = 0;   ///< Four bits for each group of fields: where its search can start.
};

}  // namespace uhftap
