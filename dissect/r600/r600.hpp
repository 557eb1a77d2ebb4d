#pragma once

// What the files of this folder share.

#include "dissect/core/cursor.hpp"

namespace uhftap::r600 {

const Family& family();

}  // namespace uhftap::r600
