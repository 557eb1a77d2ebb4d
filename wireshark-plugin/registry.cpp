#include "wireshark-plugin/registry.hpp"

#include <algorithm>
#include <deque>
#include <map>
#include <string>

namespace uhftap::plugin {
namespace {

Registry handles;

/// Wireshark keeps pointers to all that is registered.
struct Kept {
    std::deque<std::string> texts;
    std::deque<std::vector<value_string>> names;
    std::map<int, std::vector<hf_register_info>> fields_by_protocol;
    std::vector<ei_register_info> problems;
    std::vector<enum_val_t> family_choices;
};

Kept& kept() {
    static Kept all;
    return all;
}

const char* keep(std::string_view text) {
    return kept().texts.emplace_back(text).c_str();
}

const value_string* keep(const std::vector<ValueName>& names) {
    if (names.empty()) return nullptr;
    std::vector<value_string>& strings = kept().names.emplace_back();
    for (const ValueName& one : names) strings.push_back({static_cast<std::uint32_t>(one.raw), keep(one.name)});
    strings.push_back({0, nullptr});
    return strings.data();
}

void add_field(int& handle, std::string_view id, std::string_view label, ftenum type, int display = BASE_NONE,
               const void* strings = nullptr, std::uint64_t mask = 0) {
    const std::string_view prefix = id.substr(0, id.find('.'));
    const int protocol = prefix == "uhftap" ? handles.capture_protocol : handles.protocol_of(family_named(prefix));
    kept().fields_by_protocol[protocol].push_back(
        {&handle, {keep(label), keep(id), type, display, strings, mask, nullptr, HFILL}});
}

/// Fields that share a filter name must agree on its type, so each takes the widest that any of them needs.
ftenum type_of(const Field& field) {
    if (field.type == Type::bytes) return FT_BYTES;
    if (field.type == Type::text) return FT_STRING;
    if (field.type == Type::group) return FT_NONE;
    bool is_signed = false;
    int size = 1;
    for (const Field* other : all_fields()) {
        if (other->id != field.id) continue;
        if (other->scale.decimals != 0) return FT_DOUBLE;
        is_signed |= other->type == Type::signed_number || other->scale.base < 0 || other->scale.step < 0;
        const std::uint32_t widest = other->mask == 0 ? 0 : static_cast<std::uint32_t>(other->part_of(other->mask));
        size = std::max({size, other->type == Type::code ? int{other->size} : 4,
                         widest > 0xFFFF ? 4
                         : widest > 0xFF ? 2
                                         : 1});
    }
    return is_signed ? FT_INT32 : size == 1 ? FT_UINT8 : size == 2 ? FT_UINT16 : size == 3 ? FT_UINT24 : FT_UINT32;
}

std::vector<ValueName> names_of(const Field& field) {
    std::vector<ValueName> names;
    // Wireshark would call every ordinary value of a number with a few special ones "Unknown".
    if (!field.enrolment.is_choice) return names;
    for (const ValueName& one : field.names) names.push_back({field.scaled(one.raw), one.name});
    for (int code = 0; code < 256 && field.name_of != nullptr; ++code) {
        if (!field.name(code).empty()) names.push_back({code, field.name(code)});
    }
    return names;
}

void add_declared_fields() {
    handles.fields.resize(all_fields().size());
    for (const Field* field : all_fields()) {
        FieldHandle& handle = handles.fields[field->enrolment.index];
        handle.type = type_of(*field);
        const bool is_integer = field->is_numeric() && handle.type != FT_DOUBLE;
        const int display = !is_integer                                            ? BASE_NONE
                            : field->type == Type::code && handle.type != FT_INT32 ? BASE_HEX
                                                                                   : BASE_DEC;
        add_field(handle.field, field->id, field->label, handle.type, display,
                  is_integer ? keep(names_of(*field)) : nullptr);
    }
}

void add_own_fields() {
    std::vector<ValueName> hints{{0, "detect"}};
    for (const Family* family : all_families()) hints.push_back({family->hint, family->name});
    const auto* sides = keep({{0, "unknown"}, {1, "host"}, {2, "reader"}});
    add_field(handles.magic, "uhftap.magic", "Magic", FT_UINT16, BASE_HEX);
    add_field(handles.version, "uhftap.version", "Format version", FT_UINT8, BASE_DEC);
    add_field(handles.kind, "uhftap.kind", "Kind", FT_UINT8, BASE_DEC,
              keep({{0, "data"}, {1, "line settings"}, {2, "event"}}));
    add_field(handles.direction, "uhftap.direction", "From", FT_UINT8, BASE_DEC, sides);
    add_field(handles.link, "uhftap.link", "Link", FT_UINT8, BASE_DEC);
    add_field(handles.hint, "uhftap.hint", "Protocol hint", FT_UINT8, BASE_DEC, keep(hints));
    add_field(handles.time_invented, "uhftap.time_invented", "The time is invented", FT_BOOLEAN, 8, nullptr, 0x01);
    add_field(handles.unread, "uhftap.unread", "Unread bytes", FT_BYTES);
    add_field(handles.sender, "uhf.sender", "Sender", FT_UINT8, BASE_DEC, sides);
    add_field(handles.request_in, "uhf.request_in", "Request in", FT_FRAMENUM, BASE_NONE,
              FRAMENUM_TYPE(FT_FRAMENUM_REQUEST));
    add_field(handles.response_in, "uhf.response_in", "Response in", FT_FRAMENUM, BASE_NONE,
              FRAMENUM_TYPE(FT_FRAMENUM_RESPONSE));
    add_field(handles.response_time, "uhf.response_time", "Response time", FT_RELATIVE_TIME);
    add_field(handles.starts_in, "uhf.starts_in", "Starts in", FT_FRAMENUM);
    add_field(handles.fragment, "uhf.fragment", "Undecided bytes", FT_BYTES);
}

int group_of(Fault fault) {
    switch (fault) {
        case Fault::bad_checksum:
        case Fault::unchecked_checksum:
        case Fault::bad_tag_crc: return PI_CHECKSUM;
        case Fault::failed:
        case Fault::no_tag:
        case Fault::remark: return PI_RESPONSE_CODE;
        case Fault::unknown_command:
        case Fault::undocumented:
        case Fault::garbage: return PI_UNDECODED;
        default: return PI_PROTOCOL;
    }
}

void register_problems() {
    auto& all = kept().problems;
    handles.problems.assign(all_faults().size(), EI_INIT);
    for (const FaultInfo& info : all_faults()) {
        std::string id = "uhf.problem." + std::string(info.id);
        std::replace(id.begin(), id.end(), '-', '_');
        const int severity = info.severity == Severity::error     ? PI_ERROR
                             : info.severity == Severity::warning ? PI_WARN
                                                                  : PI_NOTE;
        all.push_back({&handles.problems[static_cast<std::size_t>(info.fault)],
                       {keep(id), group_of(info.fault), severity, keep(info.title), EXPFILL}});
    }
    all.push_back(
        {&handles.unreadable_packet,
         {"uhf.problem.unreadable_packet", PI_UNDECODED, PI_WARN, "Not a packet that this plugin can read", EXPFILL}});
    all.push_back({&handles.snapped_packet,
                   {"uhf.problem.snapped_packet", PI_PROTOCOL, PI_WARN,
                    "The capture kept only the start of this packet", EXPFILL}});
    expert_register_field_array(expert_register_protocol(handles.shared_protocol), all.data(),
                                static_cast<int>(all.size()));
}

void register_subtrees() {
    std::vector<int*> subtrees{&handles.header_subtree, &handles.item_subtree};
    for (FieldHandle& handle : handles.fields) subtrees.push_back(&handle.subtree);
    proto_register_subtree_array(subtrees.data(), static_cast<int>(subtrees.size()));
}

void register_preferences() {
    auto& choices = kept().family_choices;
    choices.push_back({"detect", "Detect", 0});
    for (const Family* family : all_families())
        choices.push_back({keep(family->name), keep(family->name), family->hint});
    choices.push_back({nullptr, nullptr, 0});
    module_t* module = prefs_register_protocol(handles.shared_protocol, nullptr);
    prefs_register_enum_preference(module, "protocol", "Family", "Decode as this family instead of detecting it",
                                   &handles.forced_hint, choices.data(), false);
    prefs_register_bool_preference(module, "swap", "Swap host and reader", "The capture has the two sides mixed up",
                                   &handles.swap);
}

}  // namespace

int Registry::protocol_of(const Family* family) const {
    const auto families = all_families();
    const auto found = std::find(families.begin(), families.end(), family);
    return found == families.end() ? shared_protocol
                                   : family_protocols[static_cast<std::size_t>(found - families.begin())];
}

const Registry& registry() {
    return handles;
}

void register_protocols() {
    handles.capture_protocol = proto_register_protocol("uhftap capture", "uhftap", "uhftap");
    handles.shared_protocol = proto_register_protocol("UHF RFID reader", "UHF", "uhf");
    for (const Family* family : all_families()) {
        handles.family_protocols.push_back(proto_register_protocol(keep(std::string(family->title) + " protocol"),
                                                                   keep(family->name), keep(family->name)));
    }
    add_declared_fields();
    add_own_fields();
    for (auto& [protocol, fields] : kept().fields_by_protocol) {
        proto_register_field_array(protocol, fields.data(), static_cast<int>(fields.size()));
    }
    register_subtrees();
    register_problems();
    register_preferences();
}

}  // namespace uhftap::plugin
