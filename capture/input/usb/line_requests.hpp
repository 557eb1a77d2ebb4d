#pragma once

#include <optional>

#include "capture/input/usb/transfer.hpp"
#include "dissect/core/packet.hpp"

namespace uhftap::capture {

/// The interface whose line a control request sets up; nothing where it is no such request of a known adapter.
std::optional<unsigned> interface_set_up_by(const Setup& setup);

/// Changes the settings as such a request, with its data, does.
void apply_line_request(LineSettings& line, const Setup& setup, Bytes data);

}  // namespace uhftap::capture
