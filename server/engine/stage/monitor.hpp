#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <string_view>

#include "server/engine/note_listener.hpp"
#include "server/engine/onlooker.hpp"
#include "server/engine/performance.hpp"
#include "server/engine/stage/queue.hpp"

namespace runnel::engine {

/// Gathers what one track does, for display. The thread that runs the track fills it, and the control
/// thread empties it. What does not fit in between is left out.
class Monitor final : public NoteListener, public Onlooker {
 public:
  template <std::size_t kBytes>
  struct Label {
    std::array<char, kBytes> characters{};
    std::size_t length = 0;

    explicit Label(std::string_view text = {}) : length(text.copy(characters.data(), kBytes)) {}
    std::string_view text() const { return {characters.data(), length}; }
  };

  // Times are in seconds since the performance began.
  struct Note {
    double start = 0;
    double seconds = 0;
    double pitch = 0;  // NaN if it has none
    double db = 0;
    Label<32> sound{};
  };
  struct Step {
    Site site = 0;
    std::uint32_t offset = 0;
    double start = 0;
    double seconds = 0;
  };
  struct Control {
    Label<256> name{};
    double fallback = 0;
    double least = 0;
    double most = 0;
  };

  /// While one exists, the monitor follows whatever this thread runs.
  class Attending {
   public:
    explicit Attending(Monitor* monitor);
    ~Attending();
    Attending(const Attending&) = delete;
    Attending& operator=(const Attending&) = delete;
  };

  void hear(const PlayedNote& note) override;
  void see_control(std::string_view name, double fallback, double least, double most) override;
  void see_step(Site site, std::uint32_t offset, double start, double seconds) override;
  void measure(const Rendered& block);

  /// The largest sample since the last call.
  float take_peak() { return peak_.exchange(0, std::memory_order_relaxed); }

  Queue<Note> notes{256};
  Queue<Step> steps{256};
  Queue<Control> controls{64};

 private:
  std::atomic<float> peak_{0};
  std::array<std::uint64_t, 256> seen_controls_{};  // by hash, since every note may open one again
};

}  // namespace runnel::engine
