#pragma once

// The decoders' declarations in words, for the terminal and for the protocol pages alike.

#include <functional>
#include <string>
#include <vector>

#include "dissect/core/item.hpp"

namespace uhftap::cli {

/// "22", as the manuals write codes.
std::string code_text(std::uint8_t code);

std::string_view words_for(Origin origin);
std::string_view words_for(Effect effect);
std::string_view words_for(Replies replies);

/// The names, the range and the unit of a field. Empty where there is nothing to say.
std::string values_of(const Field& field);

std::vector<const Command*> commands_by_code(const Family& family);
std::vector<const Status*> statuses_by_code(const Family& family);

/// Decodes a command's examples, and shows each but those that only set the scene.
void for_each_example(const Family& family, const Command& command, const std::function<void(const Item&)>& show);

/// The values between header and checksum that were read from the frame.
std::vector<Value> body_values(const Item& item);

}  // namespace uhftap::cli
