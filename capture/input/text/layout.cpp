#include "capture/input/text/layout.hpp"

#include <fmt/core.h>

#include "capture/error.hpp"

namespace uhftap::capture {

void refuse_hex_or_decimal(const Sample& sample) {
    throw Error(
        fmt::format("{}: the numbers could be hex or decimal, and neither gives a frame with a good checksum; "
                    "say which with --input-format hex or --input-format decimal",
                    sample.input_name));
}

std::unique_ptr<Layout> detect_layout(const Sample& sample) {
    for (const auto detect :
         {detect_socat, detect_strace, detect_portmon, detect_saleae, detect_sigrok, detect_general}) {
        if (auto layout = detect(sample)) return layout;
    }
    return nullptr;
}

}  // namespace uhftap::capture
