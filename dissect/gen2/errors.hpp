#pragma once

// The error codes that a tag itself returns.

#include "dissect/core/cursor.hpp"

namespace uhftap::gen2 {

const CodeTable<Status>& tag_errors();

extern const Field tag_error;
extern const Field tag_error_within;  ///< The same filter name, where a status already says it in words.

/// Reads a tag's error code from a byte of its own, and takes it as the cause of the frame's failed status.
void read_tag_error(Cursor& in);

}  // namespace uhftap::gen2
