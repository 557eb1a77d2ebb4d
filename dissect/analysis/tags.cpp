#include "dissect/analysis/tags.hpp"

#include "dissect/analysis/wording.hpp"

namespace uhftap {
namespace {

/// A tag from such a frame may never have existed.
bool is_unreliable(const Item& item) {
    const bool is_misread = item.has(Fault::wrong_side) && !item.family->framing.type_at;
    return item.checksum == Checksum::bad || item.has(Fault::too_short) || is_misread;
}

[[gnu::noinline]] Reception& reception_of(TagRecord& record, const std::optional<int>& antenna) {
    auto place = std::find_if(record.by_antenna.begin(), record.by_antenna.end(),
                              [&](const Reception& one) { return one.antenna >= antenna; });
    if (place == record.by_antenna.end() || place->antenna != antenna) {
        place = record.by_antenna.insert(place, {.antenna = antenna});
    }
    return *place;
}

}  // namespace

inline TagRecord* TagTable::record_of(const Tag& tag) {
    using enum TagRecord::Key;
    const TagRecord::Key key = !tag.epc.empty() ? epc : !tag.tid.empty() ? tid : uid;
    const Bytes id = key == epc ? tag.epc : key == tid ? tag.tid : tag.uid;
    TagRecord* record = index_.find(key, id);
    return record != nullptr ? record : add_record(key, id);
}

inline void TagTable::keep_details(TagRecord& record, const Tag& tag, const Item& item) {
    record.last.number = item.number;
    item.start.time_invented ? record.last.time_ns.reset() : void(record.last.time_ns = item.start.time_ns);
    const bool is_first = record.by_antenna.empty();
    if (is_first) record.first = record.last;
    if (tag.pc) record.pc = *tag.pc;
    if (!tag.tid.empty()) keep_tid(record, tag.tid);
    const bool is_as_before = !is_first && record.by_antenna.front().antenna == tag.antenna;
    Reception& reception = is_as_before ? record.by_antenna.front() : reception_of(record, tag.antenna);
    ++reception.reads;
    if (tag.rssi_dbm) reception.dbm.add(*tag.rssi_dbm);
    if (tag.rssi_raw) reception.raw.add(*tag.rssi_raw);
}

void TagTable::add_tags(const Item& item, bool with_details) {
    const bool is_damaged = !item.problems.empty() && is_unreliable(item);
    for (const Tag& tag : item.tags) {
        if (is_damaged || !tag.crc_is_good.value_or(true)) {
            ++damaged_reads_;
            continue;
        }
        ++reads_;
        TagRecord* record = record_of(tag);
        if (record != nullptr && with_details) keep_details(*record, tag, item);
    }
}

[[gnu::noinline]] TagRecord* TagTable::add_record(TagRecord::Key key, Bytes id) {
    if (order_.size() == most_tags_) {
        ++reads_past_limit_;
        return nullptr;
    }
    TagRecord& record = index_.add(key, id);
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
