// What a piece hears from, and says to, the people who run it.
#include "server/dsp/arrays.hpp"
#include "server/engine/controls.hpp"
#include "server/engine/json_writer.hpp"
#include "server/engine/onlooker.hpp"
#include "server/engine/tape.hpp"
#include "server/ops/support.hpp"

namespace runnel::ops {
namespace {

constexpr std::string_view kFamily = "Live";

/// Slides in a straight line to each new value, from the sample on which it was set.
class Control final : public Cloning<Control, Cursor> {
 public:
  explicit Control(Opening& opening)
      : key_(Controls::key(opening[0].text())),
        target_(opening.number(1)),
        frames_(std::max<std::int64_t>(frame_at(opening.amount(2) * opening.context.rate), 1)),
        done_(frames_),
        lo_(absent(opening[3]) ? -kNever : opening.number(3)),
        hi_(absent(opening[4]) ? kNever : opening.number(4)) {
    if (onlooker != nullptr) onlooker->see_control(opening[0].text(), target_, lo_, hi_);
  }

  int pull(Block& out, int count) override {
    listen();
    if (done_ == frames_) {
      out.write_constant(target_);
      return count;
    }
    const auto sliding = static_cast<int>(std::min<std::int64_t>(count, frames_ - done_));
    double* numbers = out.write_doubles();
    dsp::ramp(numbers, target_, slope_, static_cast<double>(done_ + 1 - frames_), sliding);
    std::fill(numbers + sliding, numbers + count, target_);
    done_ += sliding;
    return count;
  }

  /// What reads it now and then, as `hold` does, would take for ever to get through a slide.
  bool next(Value& out) override {
    const std::int64_t now = runtime().moment.frame + runtime().offset;
    listen();
    const bool every_sample = now == std::exchange(last_read_, now) + 1;
    done_ = every_sample ? std::min(done_ + 1, frames_) : frames_;
    out = value();
    return true;
  }

  std::int64_t skip(std::int64_t count) override {
    listen();
    done_ = std::min(done_ + count, frames_);
    return count;
  }

 private:
  double value() const { return target_ + slope_ * static_cast<double>(done_ - frames_); }

  /// NaN until it is set. Pieces that are being prepared set and read controls too, so a replay cannot
  /// tell from the commands alone what was heard when.
  double look() {
    if (cell_ == nullptr) cell_ = runtime().controls.find(key_);
    double now = cell_ != nullptr ? cell_->load(std::memory_order_relaxed) : NAN;
    if (engine::current_tape == nullptr) return now;
    const bool news = std::bit_cast<std::uint64_t>(now) != std::bit_cast<std::uint64_t>(seen_);
    if (engine::current_tape->share(news, now)) seen_ = now;
    return seen_;
  }

  void listen() {
    const double set = std::min(std::max(look(), lo_), hi_);
    if (!std::isnan(set) && set != target_ && started_) {
      slope_ = (set - value()) / static_cast<double>(frames_);
      done_ = 0;
    }
    if (!std::isnan(set)) target_ = set;
    started_ = true;
  }

  std::uint64_t key_;
  const Controls::Cell* cell_ = nullptr;
  double seen_ = NAN;
  double target_;
  double slope_ = 0;
  std::int64_t frames_;
  std::int64_t done_;
  std::int64_t last_read_ = -2;
  double lo_;
  double hi_;
  bool started_ = false;
};

const Operation kControl(
    kFamily,
    {.signature = "control name:string default:signal=0 {smooth:signal=0.02 min:signal max:signal} -> stream",
     .ends = "never",
     .help = "A live value that `set` changes. It slides to each new value over `smooth` seconds, within min "
             "and max.",
     .example = "(* (control \"level\" 0.2) (sine (control \"hz\" 440)))",
     .run = stream_of<Control, Holds::kSmooth, Ends::kNotAtAll>,
     .traits = kLive});

const Operation kSetControl(
    kFamily,
    {.signature = "set-control name:string value:number -> number",
     .help =
         "An effect: sets a control for every slot, and gives the value. Controls hear it by the next block.",
     .example = "(each (fn (hz) (set-control \"hz\" hz)) [220 330])",
     .run =
         [](const Call& call) {
           Controls::Cell* cell = runtime().controls.claim(Controls::key(call[0].text()));
           if (cell == nullptr) fail("there are too many controls: the limit is ", Controls::kCapacity);
           if (cell != nullptr && std::isfinite(call[1].number()))
             cell->store(call[1].number(), std::memory_order_relaxed);
           return call[1];
         },
     .traits = kLive});

const Name kNameField("name");
const Name kValueField("value");

const Operation kEmit(
    kFamily,
    {.signature = "emit name:string value:any -> any",
     .help =
         "An effect: sends a message, stamped with its sample, to subscribed clients, and gives the value.",
     .example = "(each (fn (x) (emit \"step\" x)) [1 2 3])",
     .run =
         [](const Call& call) {
           constexpr std::size_t kElementsSent = 8;
           Notice notice = make_notice(Notice::Kind::kMessage, "");
           FixedWriter json(notice.characters);
           write_json(json, Record::of({{kNameField, call[0]}, {kValueField, call[1]}}), kElementsSent);
           notice.length = static_cast<std::uint16_t>(json.text().size());
           if (json.full())
             warn("this message was not sent: as JSON it is longer than ", notice.characters.size(),
                  " bytes");
           if (!json.full() && !failed()) runtime().post(notice);
           return call[1];
         },
     .traits = kLive});

class Input final : public Cloning<Input, Cursor> {
 public:
  explicit Input(Opening& opening) : channel_(absent(opening[0]) ? kAll : opening.count(0)) {}

  int pull(Block& out, int count) override {
    const Moment& moment = runtime().moment;
    if (moment.input_channels == 0)
      fail("there is no live input: start runneld with --inputs N, or give a file with --input FILE");
    if (channel_ >= moment.input_channels)
      fail("there is no input channel ", channel_, ": they are counted from 0, and there are ",
           moment.input_channels);
    if (failed()) return 0;
    // A reader that runs faster than the clock gets silence for what has not arrived.
    const int first = std::clamp(runtime().offset, 0, runtime().frames);
    const int heard = std::min(count, runtime().frames - first);
    out.write_singles(channel_ == kAll ? moment.input_channels : 1);
    for (int c = 0; c < out.channels(); ++c) {
      std::fill(std::copy_n(moment.input[channel_ == kAll ? c : channel_] + first, heard, out.singles(c)),
                out.singles(c) + count, 0.0F);
      if (engine::current_tape != nullptr)
        engine::current_tape->share_samples({out.singles(c), static_cast<std::size_t>(heard)});
    }
    return count;
  }

  std::int64_t skip(std::int64_t count) override { return count; }

 private:
  static constexpr std::int64_t kAll = -1;
  std::int64_t channel_;
};

const Operation kInput(kFamily,
                       {.signature = "input channel:signal? -> stream",
                        .ends = "never",
                        .help = "The sound coming in now: one channel, counted from 0, or all of them.",
                        .example = "(lowpass 800 (input 0))",
                        .run = stream_of<Input, Holds::kSound, Ends::kNotAtAll>,
                        .traits = kLive | kWide});

}  // namespace
}  // namespace runnel::ops
