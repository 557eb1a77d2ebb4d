#include "capture/terminal.hpp"

#include <unistd.h>
#include <csignal>

namespace uhftap::capture {

void prepare_standard_streams() {
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGXFSZ, SIG_IGN);
}

bool is_terminal(std::FILE* stream) {
    return isatty(fileno(stream)) != 0;
}

}  // namespace uhftap::capture
