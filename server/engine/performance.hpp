#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>

#include "server/engine/controls.hpp"
#include "server/engine/host.hpp"
#include "server/engine/moment.hpp"
#include "server/engine/notice.hpp"
#include "server/engine/pool.hpp"
#include "server/engine/settings.hpp"

namespace runnel::dsp {
class Crew;
}

namespace runnel::engine {

class Probe;
class Tape;
struct Code;

/// Frames of one block; channel c starts at `samples + c * stride`. Valid until the next render.
struct Rendered {
  const float* samples = nullptr;
  int stride = 0;
  int channels = 1;  // may grow from block to block; a mono block is meant for every channel
  int frames = 0;    // fewer than asked for: the performance has ended
};

/// One playing of one program, with a heap of its own. One thread at a time owns it: a worker makes and
/// prepares it, the audio thread renders it, and the control thread destroys it.
class Performance {
 public:
  Performance(Pool& pool, Controls& controls, std::shared_ptr<const Code> code, std::unique_ptr<Host> host,
              const Settings& settings);
  ~Performance();
  Performance(const Performance&) = delete;
  Performance& operator=(const Performance&) = delete;

  /// Worker: evaluates the piece and does all slow work that comes before its first sample. False on a
  /// fault, which is then among the notices. `through` names a built-in operation that the piece's value is
  /// given to first.
  bool prepare(const char* through = nullptr);

  /// Worker, in place of `prepare`: the piece's value as JSON text, with streams cut to `take` elements.
  bool evaluate(std::size_t take, std::string& json);

  /// Up to kMaxBlock frames, all finite: other samples are silenced and reported.
  Rendered render(const Moment& moment, int frames);

  // For a swap, on the audio thread, before this one's first block.

  /// Whether `other` plays the same piece; with the same chance, if that matters.
  bool same_as(const Performance& other, bool seed_matters) const;

  /// Goes on from the phases, filters and tails of `old`, wherever they are unchanged or keyed.
  void take_state(const Performance& old);

  /// Whether it plays notes, and so can be swapped with `cross_in` and `release` rather than as a whole.
  bool performs() const;
  void cross_in(std::int64_t fade_frames);

  /// Starts no more notes and lets the sounding ones ring out; whatever else it plays fades.
  void release(std::int64_t fade_frames);

  /// Fills `probe` during the blocks that follow, until it is set to null.
  void watch(Probe* probe);

  /// Asks the sequence at `site` to go on to its next part in the next block.
  void advance(Site site);

  /// Fades out this share of the voices, the newest, in each large mix, from the next block.
  void shed(double share);

  /// Before `prepare`: what it learns from outside goes on `tape`, or comes from there.
  void use_tape(Tape* tape);

  /// The oldest notice not yet taken.
  bool take_notice(Notice& notice);

  int voices() const;

  /// The threads of an offline render, if it has more than one.
  dsp::Crew* crew() const;

  /// After `prepare`: true when the piece is known never to end.
  bool endless() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace runnel::engine
