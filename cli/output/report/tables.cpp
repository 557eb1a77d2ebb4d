#include "cli/output/report/tables.hpp"

#include <fmt/core.h>
#include <algorithm>
#include <cmath>

#include "cli/output/doctor_account.hpp"
#include "cli/output/report/html.hpp"
#include "cli/output/tag_list.hpp"
#include "dissect/analysis/wording.hpp"
#include "dissect/core/text.hpp"

namespace uhftap::cli::report {
namespace {

constexpr std::size_t most_tags = 100;
constexpr std::size_t most_antennas = 16;
constexpr std::size_t most_commands = 100;
constexpr std::size_t longest_id = 62;

struct Axis {
    double low;
    double high;

    [[nodiscard]] double percent(double value) const {
        return std::clamp(100 * (value - low) / (high - low), 0.0, 100.0);
    }
};

std::string range_cell(const Axis& axis, double least, double mean, double most) {
    return fmt::format(R"(<td class="plot"><svg><line class="grid" x2="100%" y1="50%" y2="50%"/>)"
                       R"(<rect class="range" x="{:.1f}%" width="{:.1f}%" y="30%" height="40%" rx="4"/>)"
                       R"(<circle class="data" cx="{:.1f}%" cy="50%" r="4.5"/></svg></td>)",
                       axis.percent(least), axis.percent(most) - axis.percent(least), axis.percent(mean));
}

std::string heading_row(const std::vector<Column>& columns, const Row& scale) {
    std::string html = "<tr>";
    for (const Column& column : columns)
        html += fmt::format("<th{}>{}</th>", column.is_number ? R"( class="number")" : "", column.heading);
    html += R"(<th class="plot"><div class="scale">)";
    for (const std::string& label : scale) html += "<span>" + label + "</span>";
    return html + "</div></th></tr>\n";
}

std::string number_cells(std::span<const std::string> texts) {
    std::string html;
    for (const std::string& text : texts) html += R"(<td class="number">)" + text + "</td>";
    return html;
}

std::string limit_note(std::size_t shown, std::size_t all, std::string_view noun, std::string_view command) {
    if (shown == all) return {};
    return fmt::format("<p class=\"faint\">These are {} of {}; <code>uhftap {}</code> lists them all.</p>\n", shown,
                       counted(all, noun), command);
}

std::string identity_of(const TagRecord& tag) {
    constexpr std::array<std::string_view, 3> prefixes{"", "TID ", "UID "};
    std::string html = fmt::format("<code>{}{}{}</code>", prefixes[static_cast<std::size_t>(tag.key)],
                                   to_hex(as_bytes(tag.id).first(std::min(tag.id.size(), longest_id))),
                                   tag.id.size() > longest_id ? "…" : "");
    if (const std::string uri = tag.uri(); !uri.empty())
        html += R"(<br><small class="faint">)" + escaped(uri) + "</small>";
    return html;
}

std::string tag_rows(const TagRecord& tag, Strengths Reception::*unit, const Axis& axis) {
    const std::size_t count = std::min(tag.by_antenna.size(), most_antennas);
    std::string html;
    for (const Reception& reception : std::span(tag.by_antenna).first(count)) {
        html += html.empty() ? fmt::format(R"(<tr><td rowspan="{}">{}</td>)", count, identity_of(tag))
                             : R"(<tr class="more">)";
        html += number_cells(Row{reception.antenna ? std::to_string(*reception.antenna) : "–", grouped(reception.reads),
                                 rssi_range_text(reception), rssi_mean_text(reception)});
        const Strengths& strengths = reception.*unit;
        html += strengths.count == 0 ? "<td></td>"
                                     : range_cell(axis, strengths.least,
                                                  static_cast<double>(strengths.mean_in_tenths()) / 10, strengths.most);
        html += "</tr>\n";
    }
    return html;
}

}  // namespace

std::string rssi_table(const TagTable& tags) {
    std::vector<const TagRecord*> shown(std::min(tags.records().size(), most_tags));
    std::partial_sort_copy(tags.records().begin(), tags.records().end(), shown.begin(), shown.end(),
                           [](const TagRecord* one, const TagRecord* other) {
                               return std::pair(one->total().reads, other->first.number) >
                                      std::pair(other->total().reads, one->first.number);
                           });
    Reception all;
    for (const TagRecord* tag : shown) {
        all.dbm.merge(tag->total().dbm);
        all.raw.merge(tag->total().raw);
    }
    const auto unit = all.dbm.count != 0 ? &Reception::dbm : &Reception::raw;
    const Axis axis{10 * std::floor((all.*unit).least / 10.0), 10 * std::floor((all.*unit).most / 10.0) + 10};
    Row scale;
    for (const double value : {axis.low, (axis.low + axis.high) / 2, axis.high}) {
        if ((all.*unit).count != 0) scale.push_back(fmt::format("{:g}{}", value, all.dbm.count != 0 ? " dBm" : ""));
    }
    std::string html =
        "<table>" + heading_row({{"Tag"}, {"antenna", true}, {"reads", true}, {"RSSI", true}, {"mean", true}}, scale);
    for (const TagRecord* tag : shown) html += tag_rows(*tag, unit, axis);
    return html + "</table>\n" + limit_note(shown.size(), tags.records().size(), "tag", "tags");
}

std::string response_table(const doctor::Account& account) {
    // Times run from a fraction of a millisecond to seconds, so the axis is logarithmic.
    const Axis axis{5, 10};
    const auto place_of = [](std::int64_t nanoseconds) { return std::log10(static_cast<double>(nanoseconds) + 1); };
    const auto shown = std::span(account.responses).first(std::min(account.responses.size(), most_commands));
    std::string html = "<table>" + heading_row(response_columns(), {"0.1 ms", "1", "10", "100", "1 s", "10 s"});
    for (const doctor::ResponseTimes& times : shown) {
        const Row row = response_row(times);
        html += "<tr><td>" + escaped(row.front()) + "</td>" + number_cells(std::span(row).subspan(1));
        html += times.timed == 0
                    ? "<td></td>"
                    : range_cell(axis, place_of(times.least_ns), place_of(times.mean_ns()), place_of(times.most_ns));
        html += "</tr>\n";
    }
    return html + "</table>\n" + limit_note(shown.size(), account.responses.size(), "command", "doctor");
}

}  // namespace uhftap::cli::report
