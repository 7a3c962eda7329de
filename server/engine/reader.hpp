#pragma once

#include <cstdint>

#include "server/engine/cursor.hpp"
#include "server/engine/vector.hpp"

namespace runnel::engine {

/// An input that is read one element at a time, such as a parameter. It spares a constant its cursor, and
/// reads ahead where that cannot be noticed.
class Reader {
 public:
  Reader() = default;
  Reader(const Value& value, const Context& context);

  bool is_constant() const { return mode_ == Mode::kConstant; }

  bool next(Value& out) {
    if (mode_ == Mode::kDirect) return source_.next(out);
    double number = 0;
    if (!next(number)) return false;
    out = number;
    return true;
  }

  /// An element that is not a number is a fault.
  bool next(double& out) {
    if (mode_ == Mode::kConstant) {
      out = constant_;
    } else if (read_ < ahead_.size()) {
      out = ahead_[read_++];
    } else {
      return fetch(out);
    }
    return true;
  }

  /// As Source::stop. What is read ahead never ends, and so has no stop.
  double stop() const { return mode_ == Mode::kDirect ? source_.stop() : kNever; }

 private:
  enum class Mode : std::uint8_t { kDirect, kConstant, kInBlocks };

  bool fetch(double& out);

  Mode mode_ = Mode::kDirect;
  std::uint32_t read_ = 0;
  double constant_ = 0;
  Vector<double> ahead_;
  Source source_;
};

/// The first element of a parameter that is read once. False when it is an empty stream, or on a fault.
bool first_number(const Value& value, const Context& context, double& out);

}  // namespace runnel::engine
