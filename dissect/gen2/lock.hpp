#pragma once

#include "dissect/core/field.hpp"

namespace uhftap::gen2 {

/// The areas that Lock covers, in Gen2's order.
inline constexpr ValueName lock_area_names[] = {
    {0, "kill password"}, {1, "access password"}, {2, "EPC bank"}, {3, "TID bank"}, {4, "User bank"}};

/// An area's two lock bits.
inline constexpr ValueName lock_state_names[] = {
    {0, "open"}, {1, "permanently open"}, {2, "locked by password"}, {3, "permanently locked"}};

/// Gen2's 20 bits of mask and action, in three bytes.
extern const Field lock_payload;

/// One of `lock_area_names`, in a byte of its own.
extern const Field lock_area;

}  // namespace uhftap::gen2
