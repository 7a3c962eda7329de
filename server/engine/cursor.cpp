#include "server/engine/cursor.hpp"

#include <algorithm>

#include "server/engine/bus.hpp"
#include "server/engine/probe.hpp"

namespace runnel::engine {
namespace {

class Ended final : public Cloning<Ended, Cursor> {
 public:
  int pull(Block& /*out*/, int /*count*/) override { return 0; }
};

/// Silence, and then a stream that starts later than its origin.
class Delayed final : public Cloning<Delayed, Cursor> {
 public:
  Delayed(std::int64_t frames, Source input) : wait_(frames), input_(std::move(input)) {}

  int pull(Block& out, int count) override {
    const int silent = wait(count);
    out.write_constant(0);
    if (silent == count) return count;
    const Later later(silent);
    Block rest(count - silent);
    const int got = input_.pull(rest, count - silent);
    out.append(silent, rest, got);
    return silent + got;
  }

  int mix(const Send& send, int at, int count) override {
    const int silent = wait(count);
    const Later later(silent);
    return silent + input_.mix(send, at + silent, count - silent);
  }

  std::int64_t skip(std::int64_t count) override {
    const std::int64_t silent = wait(count);
    return silent + input_.skip(count - silent);
  }

  double stop() const override { return static_cast<double>(wait_) + input_.stop(); }
  Value result() const override { return input_.result(); }
  Source* remainder() override { return &input_; }
  void describe(Probe& probe) const override {
    probe.note("starts in", static_cast<double>(wait_) / runtime().settings.rate);
  }

 private:
  template <class Count>
  Count wait(Count count) {
    const auto silent = static_cast<Count>(std::min<std::int64_t>(wait_, count));
    wait_ -= silent;
    hollow = wait_ == 0;
    return silent;
  }

  std::int64_t wait_;
  Source input_;
};

/// Passing over sound can take long, and that is progress, but not if it would go on for hours.
void watch_skipping(double began, std::int64_t done, std::int64_t count) {
  constexpr double kLongestSeconds = 600;
  const double spent = seconds_now() - began;
  runtime().progressed = true;
  if (spent > 1 && spent / static_cast<double>(done) * static_cast<double>(count) > kLongestSeconds) {
    fail("passing over ", count, " elements would take more than ", kLongestSeconds, " seconds");
  }
}

}  // namespace

Ref<Cursor> ended_cursor() { return make<Ended>(); }

bool Cursor::next(Value& out) {
  Block block(1);
  if (pull(block, 1) == 0) return false;
  out = block.at(0);
  return true;
}

int Cursor::mix(const Send& send, int at, int count) {
  Block block(count);
  const int got = pull(block, count);
  send.add(block, at, got);
  return got;
}

std::int64_t Cursor::skip(std::int64_t count) {
  const bool watched = runtime().may_wait && count > std::int64_t{1} << 20U;
  const double began = watched ? seconds_now() : 0;
  const Scoped skipping(runtime().skipping, true);
  std::int64_t done = 0;
  while (done < count) {
    const int wanted = static_cast<int>(std::min<std::int64_t>(count - done, kMaxBlock));
    if (!spend(wanted / 16)) break;
    Block block(wanted);
    const int got = pull(block, wanted);
    done += got;
    if (got < wanted) break;
    if (watched) watch_skipping(began, done, count);
  }
  return done;
}

int ElementCursor::pull(Block& out, int count) {
  const Later later(0);
  double* numbers = out.write_doubles();
  Value value;
  for (int filled = 0; filled < count; ++filled, ++runtime().offset) {
    if (!next(value) || failed()) return filled;
    if (numbers != nullptr && value.is(Kind::kNumber)) {
      numbers[filled] = value.number();
      continue;
    }
    out.to_values(filled);
    out.values()[filled] = std::move(value);
    numbers = nullptr;
  }
  return count;
}

Source::Source(Ref<const Stream> stream, Context context) {
  stream = unwrapped(std::move(stream), context);
  site_ = stream->site;
  const AtSite at_site(site_);
  if (!descend() || !spend(2)) return;
  const std::int64_t first = frame_at(context.start);
  const bool lines_itself_up = stream->shape != Stream::Shape::kPlain;
  const std::int64_t wait = lines_itself_up ? 0 : first - std::exchange(context.origin, first);
  fraction_ = std::clamp(context.start - static_cast<double>(first), -0.5, 0.5);
  cursor_ = stream->open(context);
  ended_ = failed();
  performs_ = (stream->traits & kPerforms) != 0;
  if (wait > 0) {
    *this = std::move(*this).through([&](Source inner) { return make<Delayed>(wait, std::move(inner)); });
  } else if (wait < 0) {
    skip(-wait);
    position_ = 0;
  }
}

Source Source::alone(Ref<const Stream> stream, const Context& context) {
  const std::uint64_t key = (stream->traits & kChance) != 0 ? identify(stream).chance : kMixChance;
  return {std::move(stream), key == kMixChance ? context : context.branch(key)};
}

template <class Read>
[[gnu::noinline]] auto Source::probed(Read read) {
  Probe& probe = *runtime().probe;
  const int parent = probe.current();
  const bool is_new = probe.enter(site_, cursor_.get());
  const double began = seconds_now();
  const auto got = read(*cursor_);
  const double seconds = seconds_now() - began;
  if (is_new || probe.current() == parent) cursor_->describe(probe);
  probe.leave(parent, seconds);
  return got;
}

template <class Count, class Read>
[[gnu::always_inline]] inline Count Source::advance(Count count, Read read) {
  if (ended_ || count == 0) return 0;
  const AtSite at_site(site_);
  const bool can = cursor_ && !failed() && descend();
  const Count got = !can ? 0 : runtime().probe == nullptr ? read(*cursor_) : probed(read);
  position_ += got;
  ended_ = got < count || failed();
  if (!ended_ && cursor_->hollow) {
    Source inner = std::move(*cursor_->remainder());
    inner.position_ = position_;
    *this = std::move(inner);
  }
  return got;
}

int Source::pull(Block& out, int count) {
  return advance(count, [&](Cursor& cursor) { return cursor.pull(out, count); });
}

bool Source::next(Value& out) {
  return advance(1, [&](Cursor& cursor) { return cursor.next(out) && !failed() ? 1 : 0; }) == 1;
}

int Source::mix(const Send& send, int at, int count) {
  return advance(count, [&](Cursor& cursor) { return cursor.mix(send, at, count); });
}

std::int64_t Source::skip(std::int64_t count) {
  // Only leaps can bring a position near the end of its 64 bits.
  constexpr std::int64_t kFarthest = std::int64_t{1} << 62U;
  if (position_ > kFarthest && !ended_) fail("this has passed over more elements than can be counted");
  return advance(count, [&](Cursor& cursor) { return cursor.skip(count); });
}

bool Source::enlist(Ref<Choir>& choir, const Send& placing) {
  if (ended_ || !cursor_ || !descend()) return false;
  const auto offer = [&](Cursor& cursor) { return cursor.enlist(choir, placing); };
  return runtime().probe == nullptr ? offer(*cursor_) : probed(offer);
}

int Source::pull_singles(Block& out, int count) {
  const int got = pull(out, count);
  const AtSite at_site(site_);
  out.to_singles(got);
  return got;
}

int Source::pull_doubles(Block& out, int count) {
  const int got = pull(out, count);
  const AtSite at_site(site_);
  out.to_doubles(got);
  return got;
}

int Source::pull_numbers(Block& out, int count) {
  const int got = pull(out, count);
  const AtSite at_site(site_);
  out.to_numbers(got);
  return got;
}

double Source::stop() const {
  const double declared = cursor_ && descend() ? cursor_->stop() : kNever;
  return declared == kNever && ended_ ? fraction_ : declared;
}

Ref<const Stream> Source::rest(Element element, Traits traits) const {
  return ended_ || !cursor_ ? empty_stream() : resumed_stream(cursor_->clone(), element, traits);
}

}  // namespace runnel::engine
