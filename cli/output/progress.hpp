#pragma once

#include <chrono>
#include <cstdint>

namespace uhftap::cli {

/// A line on stderr that a long run keeps up to date, and wipes at its end. Silent unless stderr is a terminal.
class Progress {
public:
    explicit Progress(bool is_wanted);
    ~Progress();
    Progress(const Progress&) = delete;
    Progress& operator=(const Progress&) = delete;

    /// `fraction` is negative where the size of the input is unknown.
    void update(double fraction, std::uint64_t packets);

    /// Makes room for another message.
    static void wipe();

private:
    bool is_enabled_;
    std::chrono::steady_clock::time_point next_;
};

}  // namespace uhftap::cli
