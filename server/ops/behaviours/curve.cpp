#include "server/ops/behaviours/curve.hpp"

namespace runnel::ops {
namespace {

const Curve* curve_in(const Context& context, Ref<const Object> Ambience::* which) {
  return context.ambience ? static_cast<const Curve*>(((*context.ambience).*which).get()) : nullptr;
}

double frame_on(const Curve& curve, const Context& context) {
  return context.start * curve.rate() / context.rate;
}

double sum_of(const Curve* curve, const Context& context) {
  double sum = 0;
  for (; curve != nullptr && spend(); curve = curve->outer()) sum += curve->at(frame_on(*curve, context));
  return sum;
}

}  // namespace

Curve::Curve(const Value& stream, const Context& context, bool is_continuous, const Object* outer)
    : continuous(is_continuous),
      stream_(stream),
      context_(context),
      outer_(static_cast<const Curve*>(outer)) {
  context_.origin = frame_at(context_.start);
  reader_ = Source(stream_, context_);
}

void Curve::seek(std::int64_t position) const {
  constexpr std::int64_t kBetweenCopies = 4 * kMaxBlock;
  const auto can_reach = [&](const Source& source) {
    return !source.ended() && source.position() <= position;
  };
  if (!can_reach(reader_))
    reader_ = can_reach(recent_)  ? Source(recent_)
              : can_reach(older_) ? Source(older_)
                                  : Source(stream_, context_);
  // Keeping up with the notes is honest work, however much of the curve lies between two of them.
  const std::int64_t fuel = runtime().fuel;
  for (const std::int64_t goal : {position - kBetweenCopies, position}) {
    while (!reader_.ended() && reader_.position() < goal) {
      reader_.skip(std::min(goal - reader_.position(), std::int64_t{1} << 17U));
      const Scoped heard(runtime().skipping, false);  // or there would be no refund
      refund(fuel - 16, INT64_MAX);
    }
    if (reader_.ended() || reader_.position() < recent_.position() + kBetweenCopies) continue;
    older_ = std::move(recent_);
    recent_ = Source(reader_);
  }
}

double Curve::at(double frame) const {
  while (!failed()) {
    const std::int64_t position =
        std::max<std::int64_t>(std::min(frame_at(frame) - context_.origin, length_ - 1), 0);
    if (position == read_ || length_ == 0) break;
    seek(position);
    if (Value value; reader_.next(value)) {
      value_ = to_number(value, "an amount that varies in time");
      read_ = position;
    } else {
      length_ = reader_.position();
    }
  }
  return value_;
}

Value Curve::from(double frame) const {
  const double first = at(frame);
  if (length_ == 0 || read_ == length_ - 1) return first;
  return builtin("extend", builtin("cons", first, reader_.rest(Element::kExact, stream_.traits())));
}

double loudness_in(const Context& context) {
  return context.loud + sum_of(curve_in(context, &Ambience::loudness), context);
}

double transposition_in(const Context& context) {
  return context.transpose + sum_of(curve_in(context, &Ambience::transposition), context);
}

Value transposed(const Value& pitch, const Context& context) {
  double fixed = context.transpose;
  Value varying = pitch;
  for (const Curve* curve = curve_in(context, &Ambience::transposition); curve != nullptr && spend();
       curve = curve->outer()) {
    if (curve->continuous) {
      varying = builtin("map", Ref<const Function>(find_operation("add")), varying,
                        curve->from(frame_on(*curve, context)));
    } else {
      fixed += curve->at(frame_on(*curve, context));
    }
  }
  return varying.is_numeric() ? varying.number() + fixed
         : fixed == 0         ? varying
                              : builtin("add", varying, fixed);
}

}  // namespace runnel::ops
