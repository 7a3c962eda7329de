#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <nlohmann/json_fwd.hpp>
#include <optional>

#include "server/control/library.hpp"
#include "server/engine/stage/command.hpp"

namespace runnel::control {

struct Play;

/// What a method wants done about one request; the sequencer decides when. Every part may be left out,
/// and a part that throws makes the answer an error.
struct Task {
  enum class Kind : std::uint8_t {
    kQuestion,  // changes nothing
    kChange,    // changes things through `store` and `command`, so `work` may run ahead of its turn
    kDeed,      // `work` itself changes things
  };

  Kind kind = Kind::kQuestion;

  /// On the control thread, just before `work`. It must not throw.
  std::function<void()> start{};

  /// On a worker. The library has all that this client's earlier requests store.
  std::function<void(const Library&)> work{};

  /// On the control thread, as the daemon exits: `work` should stop early. A `play` is told without this.
  std::function<void()> cancel{};

  /// After `work`, on any thread and perhaps several times.
  std::function<void(Library&)> store{};

  std::optional<engine::Command> command{};
  std::shared_ptr<Play> play{};  // the piece that `work` is about, and the track in a play command

  /// On the control thread, once it has all happened; `frame` is where the command landed. Without it
  /// the answer is {"frame": frame}.
  std::function<nlohmann::json(std::int64_t frame)> answer{};
};

}  // namespace runnel::control
