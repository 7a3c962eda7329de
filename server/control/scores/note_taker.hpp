#pragma once

#include <map>

#include "server/control/scores/note.hpp"
#include "server/engine/note_listener.hpp"

namespace runnel::control {

/// While it lives, writes down each note that this thread renders.
class NoteTaker final : public engine::NoteListener {
 public:
  NoteTaker() { engine::note_listener = this; }
  ~NoteTaker() override { engine::note_listener = nullptr; }
  NoteTaker(const NoteTaker&) = delete;
  NoteTaker& operator=(const NoteTaker&) = delete;

  void hear(const engine::PlayedNote& played) override;
  bool empty() const { return notes_.empty(); }

  /// Hands over those that begin before `seconds`, in order of time.
  Notes take(double seconds);

 private:
  Notes notes_;
  std::map<std::uint64_t, std::size_t> unpitched_;  // places in `notes_`, by Performed::id
};

}  // namespace runnel::control
