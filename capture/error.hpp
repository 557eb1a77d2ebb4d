#pragma once

#include <stdexcept>

namespace uhftap {

/// Wrong usage, or input or output that failed. The message is one line for the user: the cause, then the next step.
class Error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Whoever read our output has gone, as `head` does. That ends the program quietly.
class ClosedPipe : public Error {
public:
    using Error::Error;
};

}  // namespace uhftap
