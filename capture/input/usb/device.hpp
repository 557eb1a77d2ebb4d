#pragma once

#include <list>
#include <map>
#include <optional>

#include "capture/input/usb/port.hpp"

namespace uhftap::capture {

/// One device on a bus. It learns what it can from the control transfers, and hands bulk data to its ports.
class UsbDevice {
public:
    UsbDevice(LinkFinder& links, const SourceOptions& options) : links_(links), options_(options) {}

    void add(const Transfer& transfer);

    /// Decides on all that its ports still hold.
    void end();

    /// As `LinkFinder::take_if_likely`, for each port.
    void take_likely_ports();

private:
    struct Endpoint {
        unsigned interface;
        std::size_t packet_size;
    };

    struct Slot {
        UsbPort port;
        std::optional<unsigned> interface;
        std::uint8_t in = 0;  ///< Its endpoints; zero until they are seen.
        std::uint8_t out = 0;
    };

    void add_control(const Transfer& transfer);
    void read_identity(Bytes descriptor);
    void read_configuration(Bytes descriptors);
    void set_line(unsigned interface, const Transfer& transfer);
    Slot& slot_of(const Transfer& transfer);
    Slot& add_slot(const Transfer& transfer, std::optional<unsigned> interface);

    LinkFinder& links_;
    const SourceOptions& options_;
    std::uint64_t vendor_ = 0;  ///< Zero until a descriptor is seen.
    std::uint64_t product_ = 0;
    Setup setup_;
    std::map<std::uint8_t, Endpoint> endpoints_;
    std::map<unsigned, LineSettings> lines_;  ///< By interface.
    std::list<Slot> slots_;
    bool is_cdc_ = false;
};

}  // namespace uhftap::capture
