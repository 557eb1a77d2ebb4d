#include "dissect/core/survey.hpp"

#include "dissect/core/decoder.hpp"

namespace uhftap {

Survey survey(Bytes bytes, const Family* family) {
    Survey found;
    Decoder decoder({.family = family}, [&](const Item& item) {
        if (item.kind != ItemKind::frame || item.checksum == Checksum::bad) return;
        found.sound_bytes += item.bytes.size();
        ++(item.is_command ? found.commands : found.replies);
    });
    decoder.feed({.payload = bytes});
    decoder.finish();
    return found;
}

}  // namespace uhftap
