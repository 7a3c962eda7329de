#pragma once

#include "server/engine/feed.hpp"
#include "server/engine/tape.hpp"

namespace runnel::engine {

/// Whether whatever a `Feed::take` into `body` may bring can be kept now.
bool has_room_for_take(const Tape& tape, std::span<const Feed::Word> body);

/// Keeps what came of a `Feed::take`. A gap leaves no entry.
void record_take(Tape& tape, Feed::Outcome outcome, Feed::Word head, std::span<const Feed::Word> body);

/// Gives the same again. An entry that no feed could have given, in a damaged journal, counts as a gap.
Feed::Outcome replay_take(Tape& tape, Feed::Word& head, std::span<Feed::Word> body);

}  // namespace runnel::engine
