#include "capture/output_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>
#include <cerrno>
#include <cstring>
#include <filesystem>
#include <utility>

#include "capture/error.hpp"

namespace uhftap::capture {
namespace {

constexpr mode_t owner_only = 0600;

int create(const std::string& path, bool force) {
    struct stat existing {};
    // Writing to a pipe or a device replaces nothing.
    if (stat(path.c_str(), &existing) == 0 && (S_ISFIFO(existing.st_mode) || S_ISCHR(existing.st_mode))) {
        return open(path.c_str(), O_WRONLY | O_CLOEXEC | O_NOCTTY);
    }
    const int descriptor = open(path.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC | (force ? O_TRUNC : O_EXCL), owner_only);
    if (descriptor >= 0 && force) fchmod(descriptor, owner_only);
    return descriptor;
}

}  // namespace

OutputFile::OutputFile(std::string path, bool force) : path_(std::move(path)) {
    if (path_ == "-" && isatty(STDOUT_FILENO) != 0) {
        throw Error("stdout is a terminal, which cannot show a file; pipe it to a program or name a file");
    }
    descriptor_ = path_ == "-" ? STDOUT_FILENO : create(path_, force);
    if (descriptor_ >= 0) return;
    if (errno == EEXIST) throw Error(fmt::format("{} exists; choose another name, or replace it with --force", path_));
    throw Error(
        fmt::format("cannot create {}: {}; choose a folder that you can write to", path_, std::strerror(errno)));
}

OutputFile::~OutputFile() {
    if (descriptor_ >= 0 && path_ != "-") ::close(descriptor_);
}

void OutputFile::write(std::string_view bytes) {
    while (!bytes.empty()) {
        const auto written = ::write(descriptor_, bytes.data(), bytes.size());
        if (written < 0 && errno != EINTR) fail();
        if (written > 0) bytes.remove_prefix(static_cast<std::size_t>(written));
    }
}

void OutputFile::close() {
    const int descriptor = std::exchange(descriptor_, -1);
    if (descriptor >= 0 && path_ != "-" && ::close(descriptor) != 0) fail();
}

void OutputFile::fail() const {
    const std::string message =
        fmt::format("cannot write {}: {}", path_ == "-" ? "to stdout" : path_, std::strerror(errno));
    if (errno == EPIPE) throw ClosedPipe(message);
    throw Error(message + "; make room, or write somewhere else");
}

bool is_same_file(const std::string& one, const std::string& other) {
    std::error_code ignored;
    return std::filesystem::equivalent(one, other, ignored);
}

}  // namespace uhftap::capture
