#pragma once

#include <cstddef>
#include <functional>
#include <string>

#include "server/world/permissions.hpp"

namespace runnel::world {

using GiveUp = std::function<bool()>;

/// Throws Error unless this is an HTTP or HTTPS URL at a host that is allowed.
void check_url(const Permissions& permissions, const std::string& url);

/// The body at a URL. Each redirect is checked like the URL itself. Throws Error.
std::string fetch(const Permissions& permissions, std::string url, std::size_t most_bytes,
                  const GiveUp& give_up);

}  // namespace runnel::world
