#include "dissect/analysis/doctor/evidence.hpp"

#include <algorithm>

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
    reading = static_cast<const Reading&>(item);
    values = item.values;
    problems = item.problems;
    tags = item.tags;
    origin = reinterpret_cast<std::uintptr_t>(item.bytes.data());
}

Item Exhibit::read() const {
    Item item;
    static_cast<Piece&>(item) = piece;
    static_cast<Reading&>(item) = reading;
    item.bytes = bytes;
    item.number = number;
    item.link = link;
    item.side = item.direction = direction;
    item.is_command = is_command;
    item.request = request;
    item.values = values;
    item.problems = problems;
    item.tags = tags;
    for (Tag& tag : item.tags) {
        for (Bytes* id : {&tag.epc, &tag.tid, &tag.uid}) {
            if (!id->empty())
                *id = item.bytes.subspan(reinterpret_cast<std::uintptr_t>(id->data()) - origin, id->size());
        }
    }
    return item;
}

void Evidence::exhibit(const Item& item) {
    if (exhibits_.empty() || exhibits_.back().number < item.number) exhibits_.emplace_back().keep(item);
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
