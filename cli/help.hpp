#pragma once

#include <string>

#include "cli/subcommand.hpp"

namespace uhftap::cli {

std::string program_help();
std::string help_of(const Subcommand& subcommand);

}  // namespace uhftap::cli
