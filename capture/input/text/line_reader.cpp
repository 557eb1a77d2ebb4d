#include "capture/input/text/line_reader.hpp"

#include <fmt/core.h>
#include <utility>

#include "capture/error.hpp"
#include "capture/input/text/encoding.hpp"

namespace uhftap::capture {

bool LineReader::next(std::string_view& line) {
    bool has_end = find_end();
    while (!has_end && input_->fill()) has_end = find_end();
    const std::string_view text = as_text(input_->window());
    if (text.empty()) return false;
    const std::size_t size = std::exchange(searched_, 0);
    after_carriage_return_ = has_end && text[size] == '\r';
    input_->skip(has_end ? size + 1 : size);
    line = plain_line(text.substr(0, size), scratch_);
    ++count_;
    return true;
}

bool LineReader::ready(std::chrono::steady_clock::time_point deadline) {
    while (!find_end()) {
        if (input_->idle(deadline)) return false;
        if (!input_->fill()) break;
    }
    return true;
}

bool LineReader::find_end() {
    if (input_->window().empty()) return false;
    if (std::exchange(after_carriage_return_, false) && input_->window()[0] == '\n') input_->skip(1);
    const Bytes text = input_->window();
    std::size_t at = searched_;
    while (at < text.size() && text[at] != '\n' && text[at] != '\r') ++at;
    searched_ = at;
    if (at > max_line_size) {
        throw Error(
            fmt::format("{}: line {} is longer than the limit of 1 MiB; break it up between bytes, or give "
                        "--input-format raw if it is not text",
                        input_->name(), count_ + 1));
    }
    return at < text.size();
}

}  // namespace uhftap::capture
