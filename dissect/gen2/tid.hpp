#pragma once

#include "dissect/core/cursor.hpp"

namespace uhftap::gen2 {

extern const Field tid;

/// Reads TID memory. From its first word, the class, the maker and the model are explained too.
Bytes read_tid(Cursor& in, std::size_t size, std::int64_t first_word = 0);

}  // namespace uhftap::gen2
