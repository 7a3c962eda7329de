#pragma once

#include "server/engine/feed.hpp"
#include "server/ops/support.hpp"

namespace runnel::ops {

/// The one place where data from outside, a client's or a peer's, becomes a value of a piece.
class Taker {
 public:
  /// Never gives kTooLarge.
  Feed::Outcome take(Feed& feed, std::uint64_t key, Value& out);

  /// Of the last element taken, in words.
  std::size_t size() const { return size_; }

 private:
  Vector<Feed::Word> body_;
  std::size_t size_ = 0;
};

}  // namespace runnel::ops
