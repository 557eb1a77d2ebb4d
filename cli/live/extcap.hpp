#pragma once

// Wireshark runs the programs in its extcap folder to learn of capture sources, and to capture from them.

#include <string>
#include <vector>

namespace uhftap::cli {

bool is_extcap_call(const std::vector<std::string>& words);

/// Returns the exit code.
int answer_extcap(const std::vector<std::string>& words);

}  // namespace uhftap::cli
