// Cut groups, and the sends of a note.
#include "server/ops/patterns/dirt/desk.hpp"

namespace runnel::ops::patterns {
namespace {

using enum Control;

constexpr std::size_t kMostAuxes = 64;
constexpr std::size_t kMostReports = 256;
constexpr double kCutSeconds = 0.005;

struct Route {
  Ref<Aux> aux;
  Value level;
  double seconds;  // negative to leave the effect as it is
  double feedback;
};

class Routed final : public Stream {
 public:
  Routed(Desk& at, Value voice) : desk(&at), sound(std::move(voice)) {
    traits = sound.traits() | kLive;
    element = Element::kSound;
  }
  Ref<Cursor> open(const Context& context) const override;

  Ref<Desk> desk;
  Value sound;
  double group = 0;
  Vector<Route> routes;
};

class Routing final : public Cloning<Routing, Cursor> {
 public:
  Routing(const Routed& routed, const Context& context)
      : desk_(routed.desk),
        sound_(routed.sound, context),
        frame_(context.origin),
        fade_(frame_at(kCutSeconds * context.rate)) {
    if (routed.group != 0) choke_ = desk_->join_group(routed.group, frame_);
    for (const Route& route : routed.routes) {
      if (route.seconds >= 0) route.aux->seconds.set(route.seconds, frame_);
      if (route.feedback >= 0) route.aux->feedback.set(route.feedback, frame_);
      sends_.push_back({route.aux, Source(route.level, context)});
    }
  }

  int pull(Block& out, int count) override {
    const bool is_cut = choke_ && choke_->cut_at != INT64_MAX;
    const std::int64_t left = is_cut ? choke_->cut_at + Desk::kPiece + fade_ - frame_ : count;
    out.accept_singles();
    count = left > 0 ? sound_.pull_singles(out, static_cast<int>(std::min<std::int64_t>(count, left))) : 0;
    for (int c = 0; is_cut && c < out.channels(); ++c) {
      for (int i = 0; i < count; ++i)
        out.singles(c)[i] *= std::min(static_cast<float>(left - i) / static_cast<float>(fade_), 1.0F);
    }
    for (Sending& sending : sends_) send(out, count, sending);
    frame_ += count;
    return count;
  }

 private:
  struct Sending {
    Ref<Aux> aux;
    Source level;
  };

  void send(const Block& sound, int count, Sending& sending) const {
    const std::int64_t at = frame_ - desk_->now;
    // An instrument that reads the note at another pace, or long after, cannot be kept in step.
    if (count == 0 || at < 0 || at + count > Desk::kPiece) return;
    Block levels(count);
    const int sent = sending.level.pull_singles(levels, count);
    Aux& aux = *sending.aux;
    aux.first_sent = std::min(aux.first_sent, frame_);
    aux.sent.widen(sound.channels(), Desk::kPiece);
    for (int c = 0; c < (sound.channels() == 1 ? aux.sent.channels() : sound.channels()); ++c) {
      for (int i = 0; i < sent; ++i) aux.sent.singles(c)[at + i] += sound.singles(c)[i] * levels.singles()[i];
    }
  }

  Ref<Desk> desk_;
  Source sound_;
  Ref<Desk::Choke> choke_;
  Vector<Sending> sends_;
  std::int64_t frame_;
  std::int64_t fade_;
};

Ref<Cursor> Routed::open(const Context& context) const { return make<Routing>(*this, context); }

/// A `size` of 0 is a small room, and 1 one that rings for half a minute.
double decay_of(const Hit& hit) {
  return hit.has(kSize) ? 0.4 * std::pow(75.0, std::pow(std::clamp(hit.number(kSize, 0), 0.0, 1.0), 1.5))
                        : -1;
}

double echo_time_of(const Hit& hit) {
  if (!hit.has(kDelayTime)) return -1;
  const double unit =
      hit.number(kLock, 0) != 0 ? 1 / hit.number(kCps, runtime().moment.tempo.cycles_per_second) : 1;
  return std::clamp(hit.number(kDelayTime, 0) * unit, 0.001, 4.0);
}

}  // namespace

void Setting::set(double value, std::int64_t frame) {
  if (value == after) return;
  before = at(frame - 1);
  after = value;
  since = frame;
}

Aux::Aux(Effect kind, std::int64_t number) : effect(kind), orbit(number), sent(Desk::kPiece) {
  seconds.before = seconds.after = kind == Effect::kRoom ? 1.6 : 0.25;
  feedback.before = feedback.after = 0.4;
}

Desk* Desk::of(const Hit& hit) {
  const Value* value = hit.find(kDesk);
  if (value == nullptr || !value->is(Kind::kFunction)) return nullptr;
  return dynamic_cast<Desk*>(const_cast<Function*>(&value->as<Function>()));
}

Ref<Desk::Choke> Desk::join_group(double group, std::int64_t frame) {
  // The notes of a chord do not cut each other.
  chokes_.keep_if([&](const Ref<Choke>& choke) {
    if (choke->group == group && choke->began < frame) choke->cut_at = frame;
    return choke->shared() && choke->cut_at == INT64_MAX;
  });
  chokes_.push_back(make<Choke>());
  chokes_.back()->group = group;
  chokes_.back()->began = frame;
  return chokes_.back();
}

Ref<Aux> Desk::aux(Aux::Effect effect, std::int64_t orbit) {
  for (const Ref<Aux>& each : auxes_) {
    if (each->effect == effect && each->orbit == orbit) return each;
  }
  if (auxes_.size() == kMostAuxes) {
    fail("there may be ", kMostAuxes, " rooms and delays; use fewer values of `orbit`");
    return nullptr;
  }
  auxes_.push_back(make<Aux>(effect, orbit));
  return auxes_.back();
}

bool Desk::is_news(std::uint64_t key) const {
  if (reported_.size() == kMostReports || std::ranges::find(reported_, key) != reported_.end()) return false;
  reported_.push_back(key);
  return true;
}

Value routed(const Hit& hit, const Value& sound) {
  Desk* desk = Desk::of(hit);
  if (desk == nullptr) return sound;
  const Ref<Routed> note = make<Routed>(*desk, sound);
  note->group = hit.number(kCut, 0);
  // A negative group cuts only the notes of the same sound.
  if (note->group < 0 && hit.has(kSound))
    note->group -= static_cast<double>(identify(*hit.find(kSound)).content >> 24U);
  const std::int64_t orbit = frame_at(hit.number(kOrbit, 0));
  if (const Value level = hit.signal(kRoom, 0); level.truthy())
    note->routes.push_back({desk->aux(Aux::Effect::kRoom, orbit), level, decay_of(hit), -1});
  if (const Value level = hit.signal(kDelay, 0); level.truthy()) {
    const double feedback = std::min(hit.number(kDelayFeedback, -1), 0.98);
    note->routes.push_back({desk->aux(Aux::Effect::kDelay, orbit), level, echo_time_of(hit), feedback});
  }
  if (failed()) return empty_stream();
  return note->group == 0 && note->routes.empty() ? sound : Value(note);
}

}  // namespace runnel::ops::patterns
