#include "cli/output/item_csv.hpp"

#include "cli/output/csv.hpp"
#include "dissect/core/summary.hpp"

namespace uhftap::cli {
namespace {

/// One cell for all of a frame's tags, with a space between them.
template <class Append>
void tag_cell(CsvRow& row, const Item& item, Append append) {
    std::string& out = row.cell();
    const std::size_t start = out.size();
    for (const Tag& tag : item.tags) {
        if (&tag != &item.tags.front()) out += ' ';
        append(out, tag);
    }
    if (out.find_first_not_of(' ', start) == std::string::npos) out.resize(start);
}

void tag_cells(CsvRow& row, const Item& item) {
    for (const auto id : {&Tag::epc, &Tag::tid, &Tag::uid}) {
        tag_cell(row, item, [&](std::string& out, const Tag& tag) { append_hex(out, tag.*id); });
    }
    for (const auto number : {&Tag::rssi_dbm, &Tag::rssi_raw, &Tag::antenna, &Tag::frequency_khz}) {
        tag_cell(row, item, [&](std::string& out, const Tag& tag) {
            if (tag.*number) append_trimmed(out, *(tag.*number), number == &Tag::frequency_khz ? 3 : 0);
        });
    }
}

}  // namespace

void append_csv_header(std::string& out) {
    out +=
        "n,time,link,direction,kind,protocol,address,command,name,summary,checksum,request,response_time,status,"
        "epc,tid,uid,rssi_dbm,rssi_raw,antenna,frequency_mhz,problems,hex,repeats\n";
}

void append_csv(std::string& out, const Item& item) {
    CsvRow row(out);
    row.number(static_cast<std::int64_t>(item.number));
    row.number(item.start.time_invented ? std::nullopt : std::optional(item.start.time_ns), 9);
    row.number(item.link);
    row.cell() += name_of(item.direction);
    row.cell() += name_of(item.kind);
    row.cell() += item.family == nullptr ? "" : item.family->name;
    row.number(item.address);
    row.number(item.code);
    row.text(item.name);
    std::string summary;
    append_summary(summary, item);
    row.text(summary);
    row.cell() += item.checksum ? name_of(*item.checksum) : "";
    row.number(item.request ? std::optional(item.request->number) : std::nullopt);
    row.number(item.response_ns(), 9);
    row.number(item.status ? std::optional(item.status->code) : std::nullopt);
    tag_cells(row, item);
    row.cell();
    for (const Problem& problem : item.problems) {
        out.append(&problem == &item.problems.front() ? "" : " ").append(info_of(problem.fault).id);
    }
    append_hex(row.cell(), item.kind == ItemKind::event ? Bytes() : item.bytes);
    row.cell();
}

void add_csv_repeats(std::string& out, std::uint64_t count) {
    out.pop_back();
    append_number(out, static_cast<std::int64_t>(count));
    out += '\n';
}

}  // namespace uhftap::cli
