#include "dissect/gen2/errors.hpp"

namespace uhftap::gen2 {
namespace {

// 01, 02 and 05 to 08 came with version 2 of Gen2; the readers' manuals list the others.
constexpr Status errors[] = {
    {0x00, "other error", Cause::tag_other,
     "The tag gives no reason. A tag whose kill password is zero refuses Kill this way."},
    {0x01, "not supported", Cause::tag_other,
     "This chip lacks the command or a parameter. Read its TID to learn which chip it is."},
    {0x02, "insufficient privileges", Cause::tag_password, "Send the tag's access password with the command."},
    {0x03, "memory overrun", Cause::tag_overrun,
     "The words do not exist on this chip. Addresses and lengths count 16-bit words, and many chips have no User "
     "bank."},
    {0x04, "memory locked", Cause::tag_locked, "Send the access password. A permanent lock cannot be undone."},
    {0x05, "crypto suite error", Cause::tag_other, "Check the key and the suite against the chip's data sheet."},
    {0x06, "command not encapsulated", Cause::tag_other, "The tag takes this command only inside a secure one."},
    {0x07, "response buffer overflow", Cause::tag_other, "Ask for less at a time."},
    {0x08, "security timeout", Cause::tag_password,
     "The tag is pausing after a wrong password. Wait, then send the right one."},
    {0x0B, "insufficient power", Cause::tag_power,
     "Writing needs more power than reading. Move the tag closer, or raise the power."},
    {0x0F, "non-specific error", Cause::tag_other,
     "This chip gives one code for every error. Check address, length, lock and distance."},
};

std::string_view error_name(std::int64_t code) {
    return tag_errors().name(code);
}

}  // namespace

const CodeTable<Status>& tag_errors() {
    static const CodeTable<Status> table{errors};
    return table;
}

const Field tag_error{
    .id = "uhf.tag_error", .label = "Tag's error code", .type = Type::code, .name_of = error_name, .brief = "{}"};
const Field tag_error_within{
    .id = "uhf.tag_error", .label = "Tag's error code", .type = Type::code, .name_of = error_name};

void read_tag_error(Cursor& in) {
    if (const Status* error = tag_errors().find(static_cast<std::uint8_t>(in.read(tag_error)))) {
        in.set_cause(error->cause);
    } else {
        in.problem(Fault::unknown_value);
    }
}

}  // namespace uhftap::gen2
