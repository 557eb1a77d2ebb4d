#include "dissect/gen2/lock.hpp"

namespace uhftap::gen2 {
namespace {

constexpr ValueName mask_names[] = {
    {0, "leave as it is"}, {1, "set the permanence only"}, {2, "set the lock only"}, {3, "set lock and permanence"}};

const Field padding{.id = "uhf.lock.reserved", .label = "Reserved", .mask = 0xF00000, .range = {0, 0}};
const Field kill_mask{.id = "uhf.lock.kill_mask", .label = "Kill password mask", .mask = 0xC0000, .names = mask_names};
const Field access_mask{
    .id = "uhf.lock.access_mask", .label = "Access password mask", .mask = 0x30000, .names = mask_names};
const Field epc_mask{.id = "uhf.lock.epc_mask", .label = "EPC bank mask", .mask = 0x0C000, .names = mask_names};
const Field tid_mask{.id = "uhf.lock.tid_mask", .label = "TID bank mask", .mask = 0x03000, .names = mask_names};
const Field user_mask{.id = "uhf.lock.user_mask", .label = "User bank mask", .mask = 0x00C00, .names = mask_names};
const Field kill_action{
    .id = "uhf.lock.kill", .label = "Kill password action", .mask = 0x300, .names = lock_state_names};
const Field access_action{
    .id = "uhf.lock.access", .label = "Access password action", .mask = 0x0C0, .names = lock_state_names};
const Field epc_action{.id = "uhf.lock.epc", .label = "EPC bank action", .mask = 0x030, .names = lock_state_names};
const Field tid_action{.id = "uhf.lock.tid", .label = "TID bank action", .mask = 0x00C, .names = lock_state_names};
const Field user_action{.id = "uhf.lock.user", .label = "User bank action", .mask = 0x003, .names = lock_state_names};

/// An action bit counts only under its mask bit.
std::string_view change_of(std::int64_t mask, std::int64_t action) {
    if (mask == 1) return (action & 1) != 0 ? "made permanent as it is" : "not made permanent";
    return user_action.name(action & mask);
}

void describe_changes(std::string& out, std::int64_t payload, Bytes /*bytes*/) {
    const std::size_t start = out.size();
    for (const ValueName& area : lock_area_names) {
        const std::int64_t shift = 8 - 2 * area.raw;
        const std::int64_t mask = payload >> (10 + shift) & 3;
        if (mask == 0) continue;
        if (out.size() != start) out += ", ";
        out.append(area.name).append(" ").append(change_of(mask, payload >> shift & 3));
    }
    if (out.size() == start) out += "no change";
}

}  // namespace

const Field lock_payload{.id = "uhf.lock",
                         .label = "Lock payload",
                         .type = Type::code,
                         .size = 3,
                         .parts = {&padding, &kill_mask, &access_mask, &epc_mask, &tid_mask, &user_mask, &kill_action,
                                   &access_action, &epc_action, &tid_action, &user_action},
                         .describe = describe_changes,
                         .brief = "{}"};

const Field lock_area{.id = "uhf.lock.area", .label = "Lock area", .names = lock_area_names, .brief = "{}"};

}  // namespace uhftap::gen2
