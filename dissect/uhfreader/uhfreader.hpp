#pragma once

// What the files of this folder share.

#include "dissect/core/cursor.hpp"

namespace uhftap::uhfreader {

const Family& family();

}  // namespace uhftap::uhfreader
