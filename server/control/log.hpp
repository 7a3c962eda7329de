#pragma once

#include <string>
#include <string_view>

#include "shared/error.hpp"

namespace runnel::control {

// These write to standard error from a thread of their own, so that a stalled terminal stalls no request.

void log_info(std::string_view message);
void log_warning(std::string_view message);

/// "piece.rnl:3:7: cause"
std::string with_place(const Error& error);

}  // namespace runnel::control
