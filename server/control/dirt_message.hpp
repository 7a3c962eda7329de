#pragma once

#include "protocol/osc_packet.hpp"
#include "server/engine/sent_note.hpp"

namespace runnel::control {

/// The names and values of a /dirt/play, to be panned round `speakers`. Its frame is left 0. Throws Error.
engine::SentNote read_dirt_message(const protocol::OscMessage& message, int speakers);

}  // namespace runnel::control
