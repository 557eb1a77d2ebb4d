// Preloaded into the recorder, this makes a pty answer the ioctls of a UART's driver. It logs the requests to the file
// named by UART_LOG, and takes its counters from the one named by UART_COUNTS.

#include <asm/ioctls.h>
#include <asm/termbits.h>
#include <linux/serial.h>
#include <sys/syscall.h>
#include <unistd.h>
#include <cerrno>
#include <cstdio>
#include <cstdlib>

namespace {

int log_request(const char* name, unsigned value) {
    std::FILE* log = std::fopen(std::getenv("UART_LOG"), "a");
    std::fprintf(log, "%s %u\n", name, value);
    return std::fclose(log);
}

/// The file holds the counts of breaks, framing errors, parity errors, overruns and unsent bytes.
int read_counts(serial_icounter_struct& counts, int& unsent) {
    std::FILE* file = std::fopen(std::getenv("UART_COUNTS"), "r");
    if (file == nullptr) return -1;
    const int fields =
        std::fscanf(file, "%d %d %d %d %d", &counts.brk, &counts.frame, &counts.parity, &counts.overrun, &unsent);
    std::fclose(file);
    return fields == 5 ? 0 : -1;
}

}  // namespace

extern "C" int ioctl(int port, unsigned long request, void* argument) {
    serial_icounter_struct counts{};
    int unsent = 0;
    switch (request) {
        case TIOCMGET:
        case TIOCGSERIAL: return 0;
        case TIOCMBIS: return log_request("raise", *static_cast<unsigned*>(argument));
        case TIOCMBIC: return log_request("lower", *static_cast<unsigned*>(argument));
        case TIOCGICOUNT: return read_counts(*static_cast<serial_icounter_struct*>(argument), unsent);
        case TIOCOUTQ: return read_counts(counts, *static_cast<int*>(argument));
        case TIOCSSERIAL:
            log_request("flags", static_cast<unsigned>(static_cast<serial_struct*>(argument)->flags));
            errno = EPERM;
            return -1;
        case TCSETS2: log_request("cflag", static_cast<termios2*>(argument)->c_cflag); break;
        default: break;
    }
    return static_cast<int>(syscall(SYS_ioctl, port, request, argument));
}
