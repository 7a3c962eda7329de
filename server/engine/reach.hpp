#pragma once

#include "server/engine/link.hpp"
#include "server/engine/value.hpp"

namespace runnel::engine {

/// Asks for the link to `where`, a port number or a string. Where waiting is allowed it is opened now, and
/// a refusal is a fault. Null, with a fault, if there can be no such link.
Link* reach(std::string_view kind, const Value& where, std::string_view detail = {});

/// How a link stands. Other threads change that, so whatever can be heard must look through this, which a
/// journal follows.
Link::State state_of(const Link& link);

/// Asks the host to open a link, or to open it anew. Where waiting is allowed, that is done on return.
void ask_to_open(Link& link);

}  // namespace runnel::engine
