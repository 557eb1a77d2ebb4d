#include "capture/input/usb/device.hpp"

#include <fmt/core.h>
#include <algorithm>
#include <array>

#include "capture/input/usb/line_requests.hpp"

namespace uhftap::capture {
namespace {

constexpr std::uint8_t device_descriptor = 1;
constexpr std::uint8_t configuration_descriptor = 2;
constexpr std::uint8_t interface_descriptor = 4;
constexpr std::uint8_t endpoint_descriptor = 5;
constexpr std::uint16_t ftdi_vendor = 0x0403;
constexpr std::size_t max_ports = 16;

struct Maker {
    std::uint64_t vendor;
    std::string_view chip;
};

constexpr auto makers =
    std::to_array<Maker>({{ftdi_vendor, "FTDI"}, {0x1A86, "CH34x"}, {0x10C4, "CP210x"}, {0x067B, "PL2303"}});

bool asks_for(const Setup& setup, std::uint8_t descriptor) {
    constexpr std::uint8_t from_device = 0x80, get_descriptor = 6;
    return setup.request_type == from_device && setup.request == get_descriptor && setup.value >> 8 == descriptor;
}

}  // namespace

void UsbDevice::add(const Transfer& transfer) {
    if (transfer.is_control) return add_control(transfer);
    const auto endpoint = endpoints_.find(transfer.endpoint);
    slot_of(transfer).port.add(transfer, endpoint != endpoints_.end() ? endpoint->second.packet_size : 0);
}

void UsbDevice::end() {
    for (Slot& slot : slots_) {
        slot.port.flush();
        links_.end(slot.port.conversation());
    }
}

void UsbDevice::take_likely_ports() {
    for (Slot& slot : slots_) links_.take_if_likely(slot.port.conversation());
}

void UsbDevice::add_control(const Transfer& transfer) {
    // The data can come with the request, or in a packet of its own.
    setup_ = transfer.setup.value_or(setup_);
    if (transfer.data.empty() && (setup_.length > 0 || !transfer.setup)) return;
    if (asks_for(setup_, device_descriptor)) read_identity(transfer.data);
    if (asks_for(setup_, configuration_descriptor)) read_configuration(transfer.data);
    const auto interface = interface_set_up_by(setup_);
    if (interface && *interface < 2 * max_ports) set_line(*interface, transfer);
}

void UsbDevice::read_identity(Bytes descriptor) {
    if (descriptor.size() < 12) return;
    const std::uint64_t vendor = little_endian(descriptor.subspan(8, 2));
    const std::uint64_t product = little_endian(descriptor.subspan(10, 2));
    const bool is_another_device = vendor_ != 0 && (vendor != vendor_ || product != product_);
    vendor_ = vendor;
    product_ = product;
    if (!is_another_device) return;
    end();
    endpoints_.clear();
    lines_.clear();
    slots_.clear();
    is_cdc_ = false;
}

void UsbDevice::read_configuration(Bytes descriptors) {
    constexpr std::uint8_t communications_class = 2, abstract_control_model = 2, data_class = 10;
    unsigned interface = 0;
    while (descriptors.size() >= 2 && descriptors[0] >= 2 && descriptors[0] <= descriptors.size()) {
        const Bytes one = descriptors.first(descriptors[0]);
        descriptors = descriptors.subspan(one.size());
        if (one.size() < 7) continue;
        // A CDC port is set up through its control interface, which comes just before its data interface.
        if (one[1] == interface_descriptor && one[5] != data_class) interface = one[2];
        is_cdc_ |= one[1] == interface_descriptor && one[5] == communications_class && one[6] == abstract_control_model;
        if (one[1] == endpoint_descriptor)
            endpoints_[one[2] & 0x8F] = {interface, little_endian(one.subspan(4, 2)) & 0x7FF};
    }
}

void UsbDevice::set_line(unsigned interface, const Transfer& transfer) {
    LineSettings& line = lines_.try_emplace(interface, LineSettings{.baud = 0}).first->second;
    const LineSettings before = line;
    apply_line_request(line, setup_, transfer.data);
    if (line == before || line.baud == 0) return;
    for (Slot& slot : slots_) {
        if (slot.interface.value_or(interface) != interface) continue;
        slot.port.flush();
        slot.port.conversation().is_serial_port = true;
        links_.add_settings(slot.port.conversation(), transfer.time_ns, line);
    }
}

UsbDevice::Slot& UsbDevice::slot_of(const Transfer& transfer) {
    const auto own = transfer.is_to_host() ? &Slot::in : &Slot::out;
    const auto other = transfer.is_to_host() ? &Slot::out : &Slot::in;
    if (const auto known = std::ranges::find(slots_, transfer.endpoint, own); known != slots_.end()) return *known;

    const int number = transfer.endpoint & 0x0F;
    std::optional<unsigned> interface;
    if (const auto endpoint = endpoints_.find(transfer.endpoint); endpoint != endpoints_.end()) {
        interface = endpoint->second.interface;
    } else if (vendor_ == ftdi_vendor && number > 0) {
        interface = (number - 1) / 2;
    }
    // With no descriptor, the partner of an endpoint is the free one whose number is nearest.
    Slot* partner = nullptr;
    const auto distance = [&](const Slot& slot) { return std::abs((slot.*other & 0x0F) - number); };
    for (Slot& slot : slots_) {
        const bool is_free = slot.*own == 0 && (!slot.interface || slot.interface == interface);
        if (is_free && (!partner || distance(slot) < distance(*partner))) partner = &slot;
    }
    if (!partner && slots_.size() == max_ports) return slots_.back();
    Slot& slot = partner ? *partner : add_slot(transfer, interface);
    slot.*own = transfer.endpoint;
    return slot;
}

UsbDevice::Slot& UsbDevice::add_slot(const Transfer& transfer, std::optional<unsigned> interface) {
    const auto maker = std::ranges::find(makers, vendor_, &Maker::vendor);
    const std::string_view chip = maker != makers.end() ? maker->chip : is_cdc_ ? "CDC-ACM" : "";
    Slot& slot = slots_.emplace_back(Slot{UsbPort(links_, options_), interface});
    // An unknown vendor settles nothing: an FTDI chip can bear any number.
    if (!chip.empty()) slot.port.set_ftdi(chip == "FTDI");

    Conversation& conversation = slot.port.conversation();
    conversation.presumed_reader = fmt::format("USB device {}.{}", transfer.bus, transfer.device);
    if (!chip.empty()) conversation.presumed_reader += fmt::format(" ({})", chip);
    conversation.has_sure_directions = true;
    const auto line = interface ? lines_.find(*interface) : lines_.begin();
    const bool has_settings = line != lines_.end() && line->second.baud != 0;
    conversation.is_serial_port = !chip.empty() || has_settings;
    if (has_settings) links_.add_settings(conversation, transfer.time_ns, line->second);
    return slot;
}

}  // namespace uhftap::capture
