#include "server/engine/performance.hpp"

#include <algorithm>
#include <cmath>

#include "server/dsp/arrays.hpp"
#include "server/dsp/crew.hpp"
#include "server/dsp/sinc.hpp"
#include "server/engine/cursor.hpp"
#include "server/engine/evaluator.hpp"
#include "server/engine/fading.hpp"
#include "server/engine/json_writer.hpp"
#include "server/engine/operation.hpp"
#include "server/engine/probe.hpp"
#include "server/engine/reach.hpp"
#include "server/engine/stateful.hpp"
#include "server/engine/tape.hpp"

namespace runnel::engine {
namespace {

// JACK gives its clients' threads 512 KiB of stack. Workers have 8 MiB.
constexpr std::size_t kAudioStackBytes = std::size_t{400} << 10U;
constexpr std::size_t kWorkerStackBytes = std::size_t{6} << 20U;

// A runaway is stopped within about one period of a small block.
constexpr std::int64_t kFuelForABlock = 30'000;
constexpr std::int64_t kFuelForAFrame = 300;

// Far more than real time allows, so that honest overload is shed rather than stopped.
constexpr std::int64_t kRefundsForABlock = 1'500'000;
constexpr std::int64_t kRefundsForAFrame = 2000;

class StringWriter final : public Writer {
 public:
  static constexpr std::size_t kLimit = std::size_t{64} << 20U;
  explicit StringWriter(std::string& text) : text_(text) {}
  void put(std::string_view text) override { text_ += text; }
  bool full() const override { return text_.size() > kLimit; }

 private:
  std::string& text_;
};

/// What lives in the heap. It is never destroyed: the heap is dropped whole.
struct Playing {
  explicit Playing(const Code& code) : globals(code) {}
  Globals globals;
  StateIndex states;
  Source source;
  Block block{1};
};

void silence_non_finite(Block& block, int frames, Site site) {
  for (int channel = 0; channel < block.channels(); ++channel) {
    float* samples = block.singles(channel);
    if (dsp::all_finite(samples, frames)) continue;
    std::replace_if(samples, samples + frames, [](float sample) { return !std::isfinite(sample); }, 0.0F);
    const AtSite at_site(runtime().has_suspect ? runtime().suspect : site);
    runtime().post(make_notice(Notice::Kind::kVoiceFault, kNotFinite, "; such samples are silenced"));
  }
}

}  // namespace

struct Performance::State {
  State(Pool& pool, Controls& controls, std::shared_ptr<const Code> program, std::unique_ptr<Host> own_host,
        const Settings& settings)
      : code(std::move(program)), host(std::move(own_host)), runtime(pool, controls, *host, settings) {
    if (!settings.offline) dsp::Sinc::prepare();
    if (settings.offline && settings.threads > 1)
      runtime.crew = (crew = std::make_unique<dsp::Crew>(settings.threads)).get();
  }

  /// Does `work` as this performance, on the calling thread. False if it has stopped for a fault.
  template <class Work>
  bool run(bool may_wait, Work work) {
    if (stopped) return false;
    const Scoped current(current_runtime, &runtime);
    const Scoped taping(current_tape, tape);
    runtime.may_wait = may_wait;
    runtime.stack_limit = static_cast<const std::byte*>(__builtin_frame_address(0)) -
                          (may_wait ? kWorkerStackBytes : kAudioStackBytes);
    if (setjmp(runtime.escape) == 0) work();
    if (runtime.fault == Fault::kNone) return true;
    runtime.post(runtime.cause);
    stopped = true;
    return false;
  }

  Value evaluate_piece() {
    runtime.progressed = true;
    runtime.site = code->globals[code->main]->body->site;
    playing = new (allocate(sizeof(Playing))) Playing(*code);
    runtime.globals = &playing->globals;
    load_sounds();
    open_endpoints();
    for (const std::uint32_t global : code->ahead) {
      if (!failed()) playing->globals.get(global);
    }
    runtime.chance = runtime.settings.seed;
    Value piece = playing->globals.values[code->main];
    // What no function can ask for again is let go, so that a `memo` frees what it has played.
    for (const std::uint32_t global : code->ahead) {
      if (!code->used_later[global]) playing->globals.forget(global);
    }
    return piece;
  }

  void load_sounds() {
    for (const Code::SoundName& name : code->sounds) {
      const Host::Found found = host->sound(name.name, true);
      const AtSite at_site(name.site);
      if (found.sound == nullptr && name.required) return fail(found.problem);
      runtime.progressed = true;
    }
  }

  void open_endpoints() {
    if (code->computes_endpoints) host->expect_links();
    for (const Code::Endpoint& endpoint : code->endpoints) {
      const AtSite at_site(endpoint.site);
      const Expression& where = *endpoint.where;
      const bool is_global = where.form == Expression::Form::kGlobal;
      const Value value = is_global && !failed() ? playing->globals.get(where.index) : where.constant;
      if (!failed()) reach(endpoint.kind, value);
    }
  }

  const std::shared_ptr<const Code> code;
  const std::unique_ptr<Host> host;
  Runtime runtime;
  std::unique_ptr<dsp::Crew> crew;  // it works in the heap, so it must go first
  Playing* playing = nullptr;
  Tape* tape = nullptr;
  double share_to_shed = 0;
  bool started = false;
  bool stopped = false;
  bool endless = false;
};

Performance::Performance(Pool& pool, Controls& controls, std::shared_ptr<const Code> code,
                         std::unique_ptr<Host> host, const Settings& settings)
    : state_(std::make_unique<State>(pool, controls, std::move(code), std::move(host), settings)) {}

Performance::~Performance() = default;

bool Performance::prepare(const char* through) {
  return state_->run(true, [&] {
    Ref<const Stream> stream = to_stream(
        through != nullptr ? (*find_operation(through))(state_->evaluate_piece()) : state_->evaluate_piece());
    state_->endless = stream->endless;
    StateIndex& states = state_->playing->states;
    if (!runtime().settings.offline) runtime().states = &states;
    state_->playing->source = Source::alone(std::move(stream), Context::for_evaluation());
    std::ranges::sort(states.entries);
    states.open = false;
  });
}

bool Performance::evaluate(std::size_t take, std::string& json) {
  return state_->run(true, [&] {
    StringWriter writer(json);
    write_json(writer, state_->evaluate_piece(), take);
    if (writer.full())
      fail("the value is too large to print: more than ", StringWriter::kLimit >> 20U, " MiB");
    // A value with a voice missing would be a wrong answer.
    for (Runtime& state = runtime(); state.notices_taken < state.notices_posted; ++state.notices_taken) {
      const Notice& notice = state.notices[state.notices_taken % state.notices.size()];
      const AtSite at_site(notice.site);
      if (notice.kind == Notice::Kind::kVoiceFault) fail(notice.text());
    }
  });
}

Rendered Performance::render(const Moment& moment, int frames) {
  Runtime& state = state_->runtime;
  if (!std::exchange(state_->started, true)) state.first_frame = moment.frame;
  state.moment = moment;
  state.frames = frames;
  ++state.block;
  state.fuel = kFuelForABlock + kFuelForAFrame * frames;
  state.refundable = kRefundsForABlock + kRefundsForAFrame * frames;
  state.progressed = true;
  state.has_suspect = false;
  if (state.probe != nullptr) state.probe->begin_block();
  const Scoped shed(shedding, std::exchange(state_->share_to_shed, 0));
  Rendered rendered;
  state_->run(state.settings.offline, [&] {
    Block& block = state_->playing->block = Block(frames);
    Source& source = state_->playing->source;
    const int got = source.pull(block, frames);
    const AtSite at_site(source.site());
    block.to_singles(got);
    silence_non_finite(block, got, source.site());
    rendered = {block.singles(), block.stride(), block.channels(), got};
  });
  state.fading_in = false;
  state.advance_site = ~Site{0};
  return rendered;
}

bool Performance::same_as(const Performance& other, bool seed_matters) const {
  const auto content = [](const State& state) {
    return hash_pair(state.code->globals[state.code->main]->identity.content, state.runtime.media_hash);
  };
  const bool other_chance =
      seed_matters && state_->runtime.settings.seed != other.state_->runtime.settings.seed;
  return content(*state_) == content(*other.state_) && !other_chance && !other.state_->stopped;
}

void Performance::take_state(const Performance& old) {
  if (!old.state_->stopped)
    state_->run(false, [&] { state_->playing->states.take_from(old.state_->playing->states); });
}

bool Performance::performs() const { return !state_->stopped && state_->playing->source.performs(); }

void Performance::cross_in(std::int64_t fade_frames) {
  state_->runtime.fading_in = fade_frames > 0;
  state_->runtime.fade_frames = fade_frames;
}

void Performance::release(std::int64_t fade_frames) {
  state_->runtime.released = true;
  state_->runtime.fade_frames = fade_frames;
}

void Performance::watch(Probe* probe) { state_->runtime.probe = probe; }
void Performance::advance(Site site) { state_->runtime.advance_site = site; }

void Performance::shed(double share) { state_->share_to_shed = share; }
void Performance::use_tape(Tape* tape) { state_->tape = tape; }

bool Performance::take_notice(Notice& notice) {
  Runtime& state = state_->runtime;
  if (state.notices_taken < state.notices_posted) {
    notice = state.notices[state.notices_taken++ % state.notices.size()];
    return true;
  }
  if (state.notices_lost == 0) return false;
  const Scoped current(current_runtime, &state);
  notice =
      make_notice(Notice::Kind::kWarning, std::exchange(state.notices_lost, 0),
                  " messages were dropped: a piece may send ", state.notices.size() - 1, " in one block");
  return true;
}

int Performance::voices() const {
  return state_->stopped || !state_->started ? 0 : std::max(state_->runtime.voices, 1);
}
bool Performance::endless() const { return state_->endless; }
dsp::Crew* Performance::crew() const { return state_->crew.get(); }

}  // namespace runnel::engine
