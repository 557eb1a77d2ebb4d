#include "dissect/analysis/tags.hpp"

#include <bit>
#include <cmath>
#include <cstring>

#include "dissect/analysis/wording.hpp"
#include "dissect/gen2/gs1.hpp"

namespace uhftap {
namespace {

/// A tag from such a frame may never have existed.
bool is_unreliable(const Item& item) {
    if (item.problems.empty()) return false;
    const bool is_misread = item.has(Fault::wrong_side) && !item.family->framing.type_at;
    return item.checksum == Checksum::bad || item.has(Fault::too_short) || is_misread;
}

Reception& reception_of(TagRecord& record, std::optional<int> antenna) {
    auto place = std::find_if(record.by_antenna.begin(), record.by_antenna.end(),
                              [&](const Reception& one) { return one.antenna >= antenna; });
    if (place == record.by_antenna.end() || place->antenna != antenna) {
        place = record.by_antenna.insert(place, {.antenna = antenna});
    }
    return *place;
}

std::uint64_t quick_hash(std::string_view id) {
    constexpr std::uint64_t golden_ratio = 0x9E3779B97F4A7C15;
    std::uint64_t hash = 0;
    for (std::uint32_t word = 0; id.size() >= sizeof word; id.remove_prefix(sizeof word)) {
        std::memcpy(&word, id.data(), sizeof word);
        hash = (std::rotl(hash, 29) ^ word) * golden_ratio;
    }
    return hash + big_endian(as_bytes(id)) * golden_ratio;
}

}  // namespace

std::int64_t Strengths::mean_in_tenths() const {
    return std::llround(10.0 * static_cast<double>(sum) / static_cast<double>(count));
}

Reception TagRecord::total() const {
    Reception all;
    for (const Reception& one : by_antenna) {
        all.reads += one.reads;
        all.dbm.merge(one.dbm);
        all.raw.merge(one.raw);
    }
    return all;
}

std::string TagRecord::uri() const {
    constexpr std::uint16_t iso_numbering = 0x0100;
    std::string text;
    const auto identity = (pc.value_or(0) & iso_numbering) == 0 ? gen2::parse_gs1(epc()) : std::nullopt;
    if (identity) gen2::append_uri(text, *identity);
    return text;
}

void TagTable::add_tags(const Item& item) {
    const bool is_damaged = is_unreliable(item);
    const TagRecord::Sighting now{item.number,
                                  item.start.time_invented ? std::nullopt : std::optional(item.start.time_ns)};
    for (const Tag& tag : item.tags) {
        if (is_damaged || !tag.crc_is_good.value_or(true)) {
            ++damaged_reads_;
            continue;
        }
        ++reads_;
        TagRecord* record = record_of(tag);
        if (record == nullptr) {
            ++reads_past_limit_;
            continue;
        }
        if (record->by_antenna.empty()) record->first = now;
        record->last = now;
        if (tag.pc) record->pc = tag.pc;
        if (!tag.tid.empty()) keep_tid(*record, tag.tid);
        Reception& reception = reception_of(*record, tag.antenna);
        ++reception.reads;
        if (tag.rssi_dbm) reception.dbm.add(*tag.rssi_dbm);
        if (tag.rssi_raw) reception.raw.add(*tag.rssi_raw);
    }
}

TagRecord* TagTable::record_of(const Tag& tag) {
    using enum TagRecord::Key;
    const TagRecord::Key key = !tag.epc.empty() ? epc : !tag.tid.empty() ? tid : uid;
    const std::string_view id = as_text(key == epc ? tag.epc : key == tid ? tag.tid : tag.uid);
    TagRecord*& recent = recent_[quick_hash(id) >> (64 - recent_bits)];
    if (recent == nullptr || recent->key != key || as_text(recent->id) != id) recent = find_or_add(key, id);
    return recent;
}

TagRecord* TagTable::find_or_add(TagRecord::Key key, std::string_view id) {
    auto& records = by_key_[static_cast<std::size_t>(key)];
    if (const auto found = records.find(std::string(id)); found != records.end()) return &found->second;
    if (order_.size() == most_tags_) return nullptr;
    auto& [kept_id, record] = *records.try_emplace(std::string(id)).first;
    record.key = key;
    record.id = as_bytes(kept_id);
    order_.push_back(&record);
    return &record;
}

void TagTable::keep_tid(TagRecord& record, Bytes tid) {
    // Reads of one TID can differ in length.
    for (std::vector<std::uint8_t>& known : record.tids) {
        if (as_text(known).starts_with(as_text(tid))) return;
        if (as_text(tid).starts_with(as_text(known))) return known.assign(tid.begin(), tid.end());
    }
    if (record.tids.size() < most_tids) {
        record.tids.emplace_back(tid.begin(), tid.end());
    } else {
        has_dropped_tids_ = true;
    }
}

std::vector<std::string> TagTable::omissions() const {
    std::vector<std::string> lines;
    if (reads_past_limit_ != 0) {
        lines.push_back("the limit of " + counted(most_tags_, "distinct tag") + " was reached, which left out " +
                        counted(reads_past_limit_, "read") + " of further tags; split the capture with editcap -c");
    }
    if (damaged_reads_ != 0) {
        lines.push_back("left out " + counted(damaged_reads_, "read") +
                        " from damaged frames or with a wrong tag CRC; `uhftap annotate --problems` shows them");
    }
    if (has_dropped_tids_) {
        lines.push_back("many tags share one EPC; the limit is " + counted(most_tids, "TID") +
                        " for each, and `uhftap annotate --epc` shows the others");
    }
    return lines;
}

}  // namespace uhftap
