#include "server/ops/world/listener.hpp"

#include <bit>
#include <thread>

#include "server/engine/host.hpp"
#include "server/engine/json_writer.hpp"
#include "server/engine/tape.hpp"
#include "server/ops/taker.hpp"

namespace runnel::ops {

using Outcome = Feed::Outcome;
using State = Link::State;

/// Takes from a link for all its readers, and remembers the latest elements for those that lag.
class Inlet final : public Object {
 public:
  explicit Inlet(Link& link) : link_(link), entries_(kEntries) {
    link.user = this;
    link.in_use = true;
    if (link.goes_stale && seconds_now() - link.looked_at > kStaleSeconds) link.in.discard();
  }
  Inlet(const Inlet&) = delete;
  ~Inlet() override { leave(); }

  /// Where a new reader begins. Another voice may have been through this block already.
  std::uint64_t start() const {
    std::uint64_t place = end_;
    while (place > begin_ && at(place - 1).frame >= frame_now() && at(place - 1).fiber != running_fiber() &&
           spend())
      --place;
    return place;
  }

  Outcome read(std::uint64_t& place, Value& out, std::int64_t& due) {
    if (place < begin_) link_.lost += begin_ - std::exchange(place, begin_);
    if (place == end_) {
      if (const Outcome outcome = take(due); outcome != Outcome::kTaken) return outcome;
    }
    due = at(place).frame;
    if (runtime().settings.offline && due > frame_now() && runtime().frames > 0) return Outcome::kGap;
    out = at(place++).value;
    return Outcome::kTaken;
  }

  std::int64_t skipped_to = 0;  // where no time passes, a recording is wound on instead

 private:
  static constexpr std::size_t kEntries = 1024;
  static constexpr std::size_t kMostWords = Feed::kWords;
  static constexpr double kStaleSeconds = 0.5;

  struct Entry {
    Value value;
    std::int64_t frame = 0;
    const void* fiber = nullptr;
    std::size_t words = 0;
  };

  Entry& at(std::uint64_t place) const { return entries_[place % kEntries]; }

  Outcome take(std::int64_t& due) {
    if (link_.user != this) {
      due = ended_at_;
      return runtime().settings.offline && runtime().frames > 0 && due > frame_now() ? Outcome::kGap
                                                                                     : Outcome::kEnded;
    }
    due = link_.catch_up(std::max(frame_now(), skipped_to));
    link_.looked_at = seconds_now();
    Value value;
    const Outcome outcome = taker_.take(link_.in, Link::kKey, value);
    if (outcome == Outcome::kEnded) leave();
    if (outcome != Outcome::kTaken) return outcome;
    for (words_ += taker_.size(); end_ - begin_ == kEntries || words_ > kMostWords; ++begin_)
      words_ -= std::exchange(at(begin_), {}).words;
    at(end_++) = {std::move(value), frame_now(), running_fiber(), taker_.size()};
    return outcome;
  }

  void leave() {
    if (link_.user != this) return;
    ended_at_ = frame_now();
    link_.user = nullptr;
    link_.in_use = false;
    link_.looked_at = seconds_now();
  }

  Link& link_;
  Taker taker_;
  Vector<Entry> entries_;
  std::uint64_t begin_ = 0;
  std::uint64_t end_ = 0;
  std::size_t words_ = 0;
  std::int64_t ended_at_ = 0;
};

Listener::Listener(Link* link) : link_(link) {}
Listener::Listener(const Listener& other) = default;
Listener::~Listener() = default;

Outcome Listener::poll(Value& out) {
  if (failed()) return Outcome::kEnded;
  if (!inlet_) {
    // Each playing of a connection that is over makes a new one.
    const State state = link_->state;
    const bool over = state == State::kRefused || (state == State::kOpen && link_->in.spent());
    if (!std::exchange(asked_, true) && over && !runtime().settings.offline) ask_to_open(*link_);
  }
  if (link_->state == State::kClosed) ask_to_open(*link_);
  const State state = state_of(*link_);
  if (state == State::kRefused) return Outcome::kEnded;  // the host has said why
  if (state != State::kOpen) return Outcome::kGap;
  if (!inlet_) {
    inlet_ = link_->user != nullptr ? Ref<Inlet>(static_cast<Inlet*>(link_->user)) : make<Inlet>(*link_);
    place_ = inlet_->start();
  }
  return inlet_->read(place_, out, due_);
}

bool Listener::next(Value& out, const Value* request) {
  if (failed()) return false;
  if (running_fiber() == nullptr && runtime().frames > 0) {
    fail(link_->name,
         " has to wait for its elements, and sound cannot: read it through `latest`, `unblock` "
         "or `perform-live`");
  }
  const double since = runtime().may_wait ? seconds_now() : 0;
  while (make_way_for_news() && spend()) {
    const Outcome outcome = poll(out);
    if (outcome == Outcome::kTaken) note_news();
    if (outcome != Outcome::kGap) return outcome == Outcome::kTaken;
    if (request != nullptr && inlet_ && !runtime().settings.offline)
      send(link_, *std::exchange(request, nullptr));
    if (!wait(since)) break;
  }
  return false;
}

bool Listener::wait(double since) {
  const Settings& settings = runtime().settings;
  if (running_fiber() != nullptr) return settings.offline ? wait_until(due_) : wait_for_next_block();
  // The piece is being prepared, or evaluated.
  if (settings.offline) {
    if (!inlet_ || due_ == Link::kNoFrame) return false;
    inlet_->skipped_to = due_;
    return true;
  }
  if (runtime().host.cancelled()) raise(Fault::kSlot, "cancelled");
  const bool too_long = seconds_now() - since > settings.patience_seconds;
  if (current_tape != nullptr ? current_tape->share(too_long) : too_long)
    fail("nothing came from ", link_->name, " for ", settings.patience_seconds, " seconds (--patience)");
  if (current_tape == nullptr || !current_tape->replaying())
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  return !failed();
}

namespace {

constexpr std::size_t kElementsSent = 64;  // of a stream within a message

const Name kTo("to");
const Name kTime("time");
const Name kValue("value");

void print(const Link& link, const Value& value) {
  Notice notice = make_notice(Notice::Kind::kMessage, "");
  FixedWriter json(notice.characters);
  const double time = static_cast<double>(frame_now()) / runtime().settings.rate;
  write_json(json, Record::of({{kTo, String::copy_of(link.name)}, {kTime, time}, {kValue, value}}),
             kElementsSent);
  notice.length = static_cast<std::uint16_t>(json.text().size());
  if (!failed()) runtime().post(notice);
}

}  // namespace

void send(Link* link, const Value& value) {
  constexpr std::size_t kHead = 3;
  constexpr std::size_t kLongest = 8192;
  if (failed() || runtime().skipping) return;
  if (runtime().settings.offline) return print(*link, value);
  const State state = link->state;
  if (state == State::kRefused || (state == State::kOpen && link->in.ended())) ask_to_open(*link);

  Vector<Feed::Word> words(kHead + Feed::words_for(kLongest));
  FixedWriter json({reinterpret_cast<char*>(words.data() + kHead), kLongest});
  write_json(json, value, kElementsSent);
  if (json.full()) warn("this was not sent: as JSON it is longer than ", kLongest, " bytes");
  if (json.full() || failed()) return;
  const std::size_t size = kHead + Feed::words_for(json.text().size());
  words[0] = Feed::mark(Feed::Tag::kElement, size - 1);
  words[1] = std::bit_cast<Feed::Word>(static_cast<double>(frame_now()));
  words[2] = Feed::mark(Feed::Tag::kString, json.text().size());
  if (!link->out.push({words.data(), size})) ++link->lost;
}

}  // namespace runnel::ops
