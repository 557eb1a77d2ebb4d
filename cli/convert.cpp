#include "cli/convert.hpp"

#include <fmt/core.h>

#include "capture/error.hpp"
#include "capture/output_file.hpp"
#include "capture/pcapng.hpp"

namespace uhftap::cli {

Options convert_options() {
    return {
        {"write", "FILE", "Also save the whole input as pcapng for Wireshark; - is stdout", 'w'},
        {"force", "", "With -w: replace an existing file"},
        {"quiet", "", "With -w: print no items", 'q'},
    };
}

void check_convert_options(const Arguments& arguments) {
    for (const Option& option : convert_options()) {
        if (arguments.has(option.name) && !arguments.has("write")) {
            throw Error(fmt::format("--{} goes with -w FILE; name the file to write", option.name));
        }
    }
}

void convert(Input& input, const Arguments& arguments, Input::Hooks hooks) {
    const std::string path = arguments.text("write");
    if (capture::is_same_file(path, input.name())) {
        throw Error(fmt::format("{} is the input too, and would be lost; write to another name", path));
    }
    capture::OutputFile file(path, arguments.has("force"));
    std::string blocks;
    capture::append_file_header(blocks);
    const auto flush = [&] {
        file.write(blocks);
        blocks.clear();
    };
    hooks.packet = [&](const Packet& packet) {
        capture::append_packet(blocks, packet);
        if (blocks.size() >= 1 << 16) flush();
    };
    hooks.waiting = [&, show = hooks.waiting] {
        flush();
        if (show) show();
    };
    input.decode(hooks);
    file.close();
}

}  // namespace uhftap::cli
