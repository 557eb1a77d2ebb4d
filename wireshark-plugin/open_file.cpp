#include "wireshark-plugin/open_file.hpp"

#include <algorithm>
#include <limits>

#include "wireshark-plugin/registry.hpp"

namespace uhftap::plugin {
namespace {

std::unique_ptr<OpenFile> state;

}  // namespace

History::Line& OpenFile::add_line() {
    return history.add_line({.family = family_with_hint(static_cast<std::uint8_t>(registry().forced_hint)),
                             .swap = static_cast<bool>(registry().swap)});
}

OpenFile& open_file() {
    if (!state) state = std::make_unique<OpenFile>();
    return *state;
}

void close_file() {
    state.reset();
}

std::int64_t time_of(const packet_info* packet) {
    constexpr std::int64_t second_ns = 1'000'000'000;
    constexpr std::int64_t latest = std::numeric_limits<std::int64_t>::max() / second_ns - 3;
    return std::clamp<std::int64_t>(packet->abs_ts.secs, 0, latest) * second_ns + packet->abs_ts.nsecs;
}

}  // namespace uhftap::plugin
