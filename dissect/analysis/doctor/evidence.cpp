#include "dissect/analysis/doctor/evidence.hpp"

#include <algorithm>

#include "dissect/core/event.hpp"
#include "dissect/core/frame.hpp"

namespace uhftap::doctor {

void Exhibit::keep(const Item& item) {
    number = item.number;
    piece = static_cast<const Piece&>(item);
    piece.bytes = {};
    bytes.assign(item.bytes.begin(), item.bytes.end());
    link = item.link;
    direction = item.direction;
    is_command = item.is_command;
    request = item.request;
    asked = item.asked;
    recalled = item.recalled;
    problems_of_place.assign(item.problems.begin() + static_cast<std::ptrdiff_t>(item.own_problems),
                             item.problems.end());
}

Item Exhibit::read_as(bool as_command) const {
    Item item;
    static_cast<Piece&>(item) = piece;
    item.bytes = bytes;
    item.number = number;
    item.link = link;
    item.side = item.direction = direction;
    item.is_command = as_command;
    if (!as_command) item.request = request;
    if (piece.kind == ItemKind::event) {
        read_event(item, PacketKind::event);
    } else {
        read_piece(item, {&asked, &recalled});
    }
    item.problems.insert(item.problems.end(), problems_of_place.begin(), problems_of_place.end());
    return item;
}

void Evidence::add(const Item& item) {
    ++count_;
    const bool is_new = exhibits_.empty() || exhibits_.back().number < item.number;
    if (is_new && exhibits_.size() < most_exhibits) exhibits_.emplace_back().keep(item);
}

void Evidence::add(const Exhibit& exhibit, std::uint64_t occurrences) {
    count_ += occurrences;
    if (exhibits_.size() == most_exhibits && exhibits_.back().number <= exhibit.number) return;
    const auto place = std::find_if(exhibits_.begin(), exhibits_.end(),
                                    [&](const Exhibit& kept) { return kept.number >= exhibit.number; });
    if (place != exhibits_.end() && place->number == exhibit.number) return;
    exhibits_.insert(place, exhibit);
    if (exhibits_.size() > most_exhibits) exhibits_.pop_back();
}

void Evidence::merge(const Evidence& other) {
    count_ += other.count_;
    for (const Exhibit& exhibit : other.exhibits_) add(exhibit, 0);
}

}  // namespace uhftap::doctor
