#pragma once

#include <algorithm>
#include <array>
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
        const std::uint8_t first = firsts_[group_of(field)];
        if (first == 0) return nullptr;
        auto fact = facts_.begin() + (first - 1);
        while (fact->field != &field) {
            if (++fact == facts_.end()) return nullptr;
        }
        return fact->raw ? &*fact->raw : nullptr;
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
        Fact& fact = facts_.emplace_back();
        fact.field = &field;
        if (raw) fact.raw = *raw;
        std::uint8_t& first = firsts_[group_of(field)];
        if (first == 0) first = static_cast<std::uint8_t>(std::min<std::size_t>(facts_.size(), UINT8_MAX));
    }

    void clear() {
        facts_.clear();
        firsts_ = {};
    }

    [[nodiscard]] const std::vector<Fact>& all() const { return facts_; }

private:
    static constexpr std::size_t groups = 32;
    static std::size_t group_of(const Field& field) { return field.enrolment.index % groups; }

    std::vector<Fact> facts_;
    /// For each group of fields, where its search starts, counted from 1. 0 where it has no fact, as most have.
    std::array<std::uint8_t, groups> firsts_{};
};

}  // namespace uhftap
