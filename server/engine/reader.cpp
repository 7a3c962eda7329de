#include "server/engine/reader.hpp"

#include <algorithm>

namespace runnel::engine {

Reader::Reader(const Value& value, const Context& context) {
  if (value.is(Kind::kNumber)) {
    mode_ = Mode::kConstant;
    constant_ = value.number();
    return;
  }
  // Whatever opens streams late may meet a fault or endless work in what nobody was going to read.
  const bool harmless = (value.traits() & (kLive | kWide | kLate | kTraced)) == 0;
  if (value.is(Kind::kStream) && harmless && is_endless(value) && is_numeric(element_of(value)))
    mode_ = Mode::kInBlocks;
  source_ = Source(value, context);
}

bool Reader::fetch(double& out) {
  if (mode_ == Mode::kDirect) {
    Value value;
    if (!source_.next(value)) return false;
    const AtSite at_site(source_.site());
    out = value.is(Kind::kBoolean) ? value.number() : to_number(value, "each element of this stream");
    return !failed();
  }
  // It starts small because many readers want only a few elements.
  const int wanted = std::clamp(static_cast<int>(ahead_.size()) * 4, 1, 64);
  Block block(wanted);
  ahead_.resize(source_.pull_doubles(block, wanted));
  if (ahead_.empty()) return false;
  std::copy_n(block.doubles(), ahead_.size(), ahead_.data());
  out = ahead_[0];
  read_ = 1;
  return true;
}

bool first_number(const Value& value, const Context& context, double& out) {
  if (!value.is_numeric()) return Reader(value, context).next(out);
  out = value.number();
  return true;
}

}  // namespace runnel::engine
