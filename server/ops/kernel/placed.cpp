#include "server/ops/kernel/placed.hpp"

namespace runnel::ops {

using namespace engine;

namespace {

class Placed final : public Cloning<Placed, Cursor> {
 public:
  Placed(Source input, const Send& placing) : input_(std::move(input)), placing_(placing) {}

  int pull(Block& out, int count) override { return pull_by_mixing(*this, out, count); }

  int mix(const Send& send, int at, int count) override {
    // Even silence is stereo once it is panned.
    if (placing_.panned) send.bus->widen(2);
    return input_.mix(within(send), at, count);
  }

  bool enlist(Ref<Choir>& choir, const Send& placing) override {
    return input_.enlist(choir, within(placing));
  }

  std::int64_t skip(std::int64_t count) override { return input_.skip(count); }
  double stop() const override { return input_.stop(); }

 private:
  Send within(const Send& send) const {
    return {send.bus, send.gain * placing_.gain, send.panned || placing_.panned, send.left * placing_.left,
            send.right * placing_.right};
  }

  Source input_;
  Send placing_;
};

}  // namespace

Ref<Cursor> place(Source input, const Send& placing) { return make<Placed>(std::move(input), placing); }

}  // namespace runnel::ops
