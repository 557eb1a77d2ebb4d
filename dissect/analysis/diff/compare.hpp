#pragma once

#include "dissect/analysis/diff/difference.hpp"
#include "dissect/analysis/diff/transcript.hpp"

namespace uhftap::diff {

/// Reports how two finished transcripts differ, link by link and in the order of their exchanges.
/// Both must have been made under the same rules.
void compare(const Transcript& a, const Transcript& b, const DifferenceSink& sink);

}  // namespace uhftap::diff
