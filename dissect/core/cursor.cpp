#include "dissect/core/cursor.hpp"

#include <utility>

#include "dissect/core/uhf.hpp"

namespace uhftap {
namespace {

std::optional<std::int64_t> look_up(const Facts* facts, const Field& field, Facts& consulted) {
    const auto raw = facts == nullptr ? std::nullopt : facts->find(field);
    if (raw) consulted.set(field, raw);
    return raw;
}

}  // namespace

Cursor::Section::Section(Cursor& cursor, int value, std::optional<std::size_t> size)
    : cursor_(cursor), value_(value), outer_end_(cursor.end_), is_bounded_(size.has_value()) {
    if (size) cursor_.end_ = cursor_.at_ + *size;
    if (value_ >= 0) ++cursor_.depth_;
}

Cursor::Section::~Section() {
    if (is_bounded_) cursor_.at_ = cursor_.end_;
    cursor_.end_ = outer_end_;
    if (value_ < 0) return;
    --cursor_.depth_;
    Value& heading = cursor_.item_.values[static_cast<std::size_t>(value_)];
    heading.length = static_cast<std::uint16_t>(cursor_.at_ - heading.offset);
}

Cursor::Section Cursor::group(const Field& field) {
    if (left() == 0) return {*this, -1, std::nullopt};
    add(field, 0, 0);
    return {*this, last_, std::nullopt};
}

Cursor::Section Cursor::inside(const Field& field, std::size_t size) {
    const std::size_t taken = bytes(field, size).size();
    at_ -= taken;
    return {*this, taken == 0 ? -1 : last_, taken};
}

Outcome Cursor::status() {
    const auto code = static_cast<std::uint8_t>(read(*item_.family->status_field));
    if (!ok()) return {code, {}, Cause::unknown};
    const Status* known = item_.family->statuses.find(code);
    const Outcome outcome =
        known == nullptr ? Outcome{code, {}, Cause::unknown} : Outcome{code, known->name, known->cause};
    item_.status = outcome;
    if (outcome.cause == Cause::unknown) {
        problem(Fault::unknown_value);
    } else if (outcome.cause == Cause::no_tag) {
        problem(Fault::no_tag, outcome.name);
    } else if (outcome.cause != Cause::ok) {
        problem(outcome.ok() ? Fault::remark : Fault::failed, outcome.name);
    }
    if (!outcome.ok() && item_.command != nullptr && item_.command->replies != Replies::stream) expect_more(false);
    return outcome;
}

void Cursor::undocumented() {
    if (!rest(uhf::undecoded).empty()) problem(Fault::undocumented);
}

std::optional<std::int64_t> Cursor::asked(const Field& field) {
    return look_up(context_.asked, field, item_.asked);
}

std::optional<std::int64_t> Cursor::recall(const Field& field) {
    return look_up(context_.known, field, item_.recalled);
}

void Cursor::report(const Tag& tag) {
    if (!tag.epc.empty() || !tag.tid.empty() || !tag.uid.empty()) item_.tags.push_back(tag);
}

void Cursor::problem(Fault fault, std::string_view detail, std::uint32_t expected) {
    // After a short read the values are zeros, and whatever follows from them is not in the frame.
    if (ok()) item_.problems.push_back({fault, last_, detail, expected});
}

void Cursor::become(const Command& command) {
    item_.command = &command;
    item_.name = command.name;
    item_.effect = item_.is_command ? command.effect : Effect::none;
    item_.more_follows = !item_.is_command && command.replies >= Replies::several;
}

void Cursor::set_cause(Cause cause) {
    if (ok() && item_.status) item_.status->cause = cause;
}

void Cursor::read_until(std::size_t end, Layout layout) {
    end_ = std::min(end, item_.bytes.size());
    layout(*this);
    const bool was_short = std::exchange(is_short_, false);
    if (!rest(uhf::undecoded).empty() && !was_short) problem(Fault::too_long);
}

bool Cursor::fall_short(const Field& field) {
    if (!is_short_) item_.problems.push_back({Fault::too_short, -1, field.label});
    is_short_ = true;
    return false;
}

void Cursor::check(const Field& field, std::int64_t raw) {
    const bool is_in_range = raw >= field.range.least && raw <= field.range.most;
    if ((is_in_range && !field.enrolment.is_choice) || !field.name(raw).empty()) return;
    const auto value = static_cast<int>(item_.values.size()) - 1;
    item_.problems.push_back({is_in_range ? Fault::unknown_value : Fault::out_of_range, value});
}

void no_data(Cursor& /*in*/) {}

void status_only(Cursor& in) {
    in.status();
}

void not_documented(Cursor& in) {
    in.undocumented();
}

void status_or_undocumented(Cursor& in) {
    if (in.left() == 1) in.status();
    in.undocumented();
}

}  // namespace uhftap
