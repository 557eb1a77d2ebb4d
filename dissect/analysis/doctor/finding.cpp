#include "dissect/analysis/doctor/finding.hpp"

#include <algorithm>
#include <array>
#include <tuple>

#include "dissect/analysis/wording.hpp"

namespace uhftap::doctor {
namespace {

using enum Kind;
using Kinds = std::uint32_t;

template <class... Listed>
constexpr Kinds any_of(Listed... kinds) {
    return ((Kinds{1} << static_cast<int>(kinds)) | ...);
}

constexpr Kinds damage = any_of(bad_checksum, lost_bytes, noise, odd_frames);
constexpr Kinds silence = any_of(no_reply, busy, reader_streaming, wrong_address);
constexpr Kinds refusals = any_of(reader_errors, no_tags, odd_frames);

struct Description {
    Kind kind;
    std::string_view id;
    std::string_view title;
    Kinds symptoms = 0;
};

constexpr auto descriptions = std::to_array<Description>({
    {swapped_directions, "swapped-directions", "Host and reader are mixed up",
     silence | refusals | any_of(reply_as_command, echo, antenna_missing, tag_errors, flash_wear)},
    {wrong_protocol, "wrong-protocol", "Host and reader speak different protocols",
     damage | silence | refusals | any_of(wrong_baud, reply_as_command)},
    {hex_as_text, "hex-as-text", "Hex digits are sent as text",
     damage | silence | refusals | any_of(trailing_newline, wrong_baud)},
    {text_encoded, "text-encoded", "Bytes went through a text encoding",
     damage | silence | refusals | any_of(wrong_baud)},
    {cooked_tty, "cooked-tty", "The port is not in raw mode",
     damage | silence | refusals | any_of(wrong_baud, reply_as_command, trailing_newline)},
    {echo, "echo", "The host's commands come back to it", any_of(no_reply, busy, odd_frames)},
    {wrong_baud, "wrong-baud", "Only noise comes back",
     damage | silence | any_of(line_errors, no_tags, line_saturated)},
    {trailing_newline, "trailing-newline", "A newline follows the commands", any_of(no_reply, busy) | refusals},
    {reply_as_command, "reply-as-command", "The host sends replies", any_of(no_reply) | refusals},
    {bad_checksum, "bad-checksum", "Checksums are wrong", any_of(no_reply, noise, line_errors) | refusals},
    {wrong_address, "wrong-address", "Commands go to the wrong address"},
    {reader_streaming, "reader-streaming", "The reader streams and ignores commands", any_of(no_reply, busy)},
    {busy, "busy", "Commands are sent while the reader is busy"},
    {line_saturated, "line-saturated", "The line runs near its capacity", any_of(lost_bytes, no_reply, noise)},
    {lost_bytes, "lost-bytes", "Frames arrive short", any_of(no_reply, noise, line_errors) | refusals},
    {no_reply, "no-reply", "Commands get no reply", any_of(no_reply, noise, no_tags)},
    {antenna_missing, "antenna-missing", "An antenna is missing", any_of(no_tags)},
    {tag_errors, "tag-errors", "Operations on tags fail"},
    {flash_wear, "flash-wear", "A saved setting is written over and over"},
    {no_tags, "no-tags", "No tag is ever found"},
    {reader_errors, "reader-errors", "The reader reports errors", any_of(odd_frames)},
    {line_errors, "line-errors", "The port reports errors", any_of(noise)},
    {noise, "noise", "Some bytes belong to no frame"},
    {odd_frames, "odd-frames", "Some frames do not fit the manual"},
    {disconnected, "disconnected", "The reader was disconnected"},
    {no_traffic, "no-traffic", "Nothing was sent"},
});

constexpr bool is_in_order() {
    for (std::size_t i = 0; i < descriptions.size(); ++i) {
        if (descriptions[i].kind != static_cast<Kind>(i)) return false;
    }
    return descriptions.back().kind == no_traffic;
}
static_assert(is_in_order());

const Description& describe(Kind kind) {
    return descriptions[static_cast<std::size_t>(kind)];
}

bool explains(const Finding& cause, const Finding& symptom) {
    if ((describe(cause.kind).symptoms & any_of(symptom.kind)) == 0) return false;
    if (cause.severity == Severity::note && symptom.severity != Severity::note) return false;
    if (cause.is_rare && !symptom.is_rare && symptom.severity != Severity::note) return false;
    if (cause.kind > bad_checksum && cause.kind != lost_bytes) return true;
    if (cause.kind < trailing_newline && cause.kind != text_encoded) return true;
    // Harm to one side's bytes says nothing about the other's, and a few harmed frames explain only a few losses.
    const bool is_one_side = cause.side == symptom.side || cause.side == Direction::unknown ||
                             symptom.side == Direction::unknown || symptom.kind == wrong_baud;
    const bool is_counted = symptom.kind == no_reply || symptom.kind == reader_errors;
    return is_one_side && (!is_counted || symptom.evidence.count() <= 3 * cause.evidence.count());
}

}  // namespace

std::string_view id_of(Kind kind) {
    return describe(kind).id;
}

std::string_view title_of(Kind kind) {
    return describe(kind).title;
}

void fold_symptoms(Findings& findings) {
    std::stable_sort(findings.begin(), findings.end(),
                     [](const Finding& one, const Finding& other) { return one.kind < other.kind; });
    Findings causes;
    std::vector<std::vector<std::string>> symptoms;
    for (Finding& finding : findings) {
        const auto cause =
            std::find_if(causes.begin(), causes.end(), [&](const Finding& one) { return explains(one, finding); });
        if (cause == causes.end()) {
            causes.push_back(std::move(finding));
            symptoms.emplace_back();
        } else if (!finding.as_symptom.empty() && (cause->kind != wrong_baud || finding.kind != noise)) {
            symptoms[static_cast<std::size_t>(cause - causes.begin())].push_back(finding.as_symptom);
        }
    }
    for (std::size_t i = 0; i < causes.size(); ++i) {
        if (!symptoms[i].empty()) causes[i].text += " This also accounts for " + listed(symptoms[i]) + ".";
    }
    findings = std::move(causes);
}

void rank(Findings& findings) {
    const auto key = [](const Finding& one) {
        return std::tuple(one.severity == Severity::note, one.is_rare, one.kind);
    };
    std::stable_sort(findings.begin(), findings.end(),
                     [&](const Finding& one, const Finding& other) { return key(one) < key(other); });
}

}  // namespace uhftap::doctor
