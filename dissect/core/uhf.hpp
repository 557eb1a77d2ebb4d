#pragma once

// The fields that every family shares, so that one filter or column serves every reader. Gen2's are in gen2/.

#include "dissect/core/field.hpp"

namespace uhftap::uhf {

extern const Field checksum;
extern const Field checksum_low_first;
extern const Field checksum_status;
extern const Field checksum_expected;
extern const Field crc_expected;
extern const Field undecoded;
extern const Field garbage;
extern const Field reserved;

extern const Field tag;  ///< The group around one tag, where a frame can hold several.
extern const Field uid;  ///< Of an ISO 18000-6B tag.
extern const Field rssi_dbm;
extern const Field rssi_raw;
extern const Field antenna;          ///< Counts from 1.
extern const Field frequency_mhz;    ///< Its raw value is in kHz. Where the reader hopped to.
extern const Field channel_mhz;      ///< The same filter name, for a frequency that was chosen.
extern const Field missing_antenna;  ///< A port that the reader reports as disconnected, from 1.

/// Stands in no frame: a layout remembers 1 or 0 for it when it sees that the reader does, or does not, scan by itself.
extern const Field streaming;

}  // namespace uhftap::uhf
