#include <fmt/core.h>

#include "capture/error.hpp"
#include "cli/replay/hazards.hpp"
#include "cli/replay/roles.hpp"
#include "cli/replay/verdict.hpp"

namespace uhftap::cli {
namespace {

using namespace replay;

/// Reads the link to play. Throws `Error` if it is not fit to be played.
Script load(Input input, const Plan& plan, diff::Transcript& recorded) {
    Script script;
    ScriptWriter writer(script, recorded.rules(), plan.longest_pause());
    Hazards hazards;
    std::optional<std::uint8_t> link = plan.link;
    const auto take_packet = [&](const Packet& packet) {
        if (packet.kind != PacketKind::data) return;
        if (!link) link = packet.link;
        if (packet.link == link) return writer.add(packet);
        if (plan.link) return;
        throw Error(fmt::format("{} holds links {} and {}; choose one with --link", input.name(), *link, packet.link));
    };
    const auto take_item = [&](const Item& item) {
        if (item.link != link.value_or(item.link)) return;
        writer.add(item);
        transcribe(item, recorded, input.name());
        hazards.add(item);
    };
    input.decode({.item = take_item, .packet = take_packet});
    if (plan.link && script.bytes.empty()) {
        throw Error(fmt::format("{} has no bytes on link {}; choose another with --link", input.name(), *plan.link));
    }
    finish_transcript(recorded, input);
    if (plan.peer == Direction::reader && !plan.allows_writes) hazards.refuse_any();
    script.family = recorded.family();
    if (plan.is_lenient) script.regroup_by_cause();
    return script;
}

int run(const Arguments& arguments) {
    const Plan plan = plan_replay(arguments);
    const diff::Rules rules = rules_of(arguments);
    diff::Transcript recorded(rules, scope_of(plan));
    const Script script = load(Input::open(arguments), plan, recorded);

    Verdict verdict(plan, script, recorded);
    Answered answered;
    Line line(plan, script, [&](const Item& item) {
        verdict.add(item);
        answered.add(item);
    });
    const bool went_well =
        plan.peer == Direction::host ? play_reader(plan, script, rules, line) : play_host(plan, script, answered, line);
    const auto trouble = line.finish();
    const bool is_same = verdict.finish();
    if (trouble) throw Error(*trouble);
    return went_well && is_same ? exit_done : exit_found;
}

const Registration registration({
    .name = "replay",
    .position = 60,
    .summary = "Play one side of a capture, and check the other",
    .usage = {"replay INPUT [--host EP] [--lenient] [-- COMMAND...]", "replay INPUT --reader EP [--allow-writes]"},
    .description =
        "With --host it plays the reader: it waits for each recorded command and answers with the recorded bytes. A "
        "COMMAND is run against it, and finds its port in UHFTAP_PORT or in place of {}. With --reader it plays the "
        "host and compares the answers as diff does, but sends nothing if a command could change a tag or a saved "
        "setting. Exits with 1 on a difference, or if the program fails. EP is a serial device, pty:LINK, "
        "tcp:HOST:PORT or listen:[ADDRESS:]PORT.",
    .examples = {"uhftap replay good.pcapng --speed max -- python3 count_tags.py {}",
                 "uhftap replay good.pcapng --host pty:/tmp/reader --lenient",
                 "uhftap replay good.pcapng --reader /dev/ttyUSB0 -w new-firmware.pcapng"},
    .options = replay::options,
    .run = run,
    .runs_program = true,
});

}  // namespace
}  // namespace uhftap::cli
