#pragma once

#include <cstddef>
#include <string_view>

#include "protocol/request.hpp"

namespace runnel::protocol {

/// Holds a batch or bundle against the limits on all of its requests together, before any is built. Each
/// function throws RequestError, which refuses the whole.
class BatchTally {
 public:
  explicit BatchTally(const RequestLimits& limits) : limits_(limits) {}

  // Of the next request.
  void add_number(std::string_view parameter, double value);
  void add_tree(std::size_t nodes);

  void end_request(std::string_view method);

  /// As soon as the number of all its requests is known.
  void check_size(std::size_t requests) const;

 private:
  const RequestLimits& limits_;
  std::size_t requests_ = 0;
  std::size_t commands_ = 0;
  std::size_t nodes_ = 0;
  bool has_setting_ = false;
};

}  // namespace runnel::protocol
