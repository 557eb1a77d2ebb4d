#pragma once

#include <string_view>

#include "capture/input/text/senders.hpp"

namespace uhftap::capture {

/// The sender that words such as "TX", "Answer" and "收", or an arrow, name. They are read from the host's side.
Sender sender_named_in(std::string_view label);

/// Whether a label ends by naming some value that was taken out of the traffic, as "RX EPC:" does.
bool names_a_value(std::string_view label);

}  // namespace uhftap::capture
