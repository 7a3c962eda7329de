#pragma once

#include "server/ops/support.hpp"

namespace runnel::ops {

/// A stream read by time rather than in order, such as the amount of a `loud`. It runs from the start and
/// stretch in force where it was written, and holds its last value after its end.
class Curve final : public Object {
 public:
  /// `outer` is the curve of the same kind that was in force already, if any.
  Curve(const Value& stream, const Context& context, bool continuous, const Object* outer);

  /// The value at an exact frame of the context it was made in.
  double at(double frame) const;

  /// The stream from that frame on.
  Value from(double frame) const;

  double rate() const { return context_.rate; }
  const Curve* outer() const { return outer_.get(); }

  const bool continuous;  // a note follows it as it sounds, rather than reading it once

 private:
  void seek(std::int64_t position) const;

  Value stream_;
  Context context_;
  Ref<const Curve> outer_;

  // Notes ask in nearly rising order, so two recent copies of the reader save starting again.
  mutable Source reader_;
  mutable Source recent_;
  mutable Source older_;
  mutable std::int64_t read_ = -1;  // the position of `value_`
  mutable double value_ = 0;
  mutable std::int64_t length_ = frame_at(kNever);
};

/// The loudness in decibels, and the transposition in semitones, for a note that starts in this context.
double loudness_in(const Context& context);
double transposition_in(const Context& context);

/// A number or stream of pitches with the transposition applied, as a number unless something varies.
Value transposed(const Value& pitch, const Context& context);

}  // namespace runnel::ops
