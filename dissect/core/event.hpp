#pragma once

#include "dissect/core/item.hpp"

namespace uhftap {

/// Fills in the reading of an item whose bytes are the payload of an event or line settings packet.
void read_event(Item& item, PacketKind kind);

}  // namespace uhftap
