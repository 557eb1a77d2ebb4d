#pragma once

#include <string>

#include "cli/output/report/timeline.hpp"
#include "dissect/analysis/doctor/doctor.hpp"
#include "dissect/analysis/tags.hpp"

namespace uhftap::cli::report {

/// One page that needs no other file and no script. Every list in it is bounded, so its size is too.
std::string page(std::string_view input_name, const doctor::Diagnosis& diagnosis, const TagTable& tags,
                 const Timeline& timeline);

}  // namespace uhftap::cli::report
