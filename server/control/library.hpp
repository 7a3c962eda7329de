#pragma once

#include <map>
#include <memory>
#include <string>
#include <utility>

#include "server/audio/load_sound.hpp"
#include "server/language/compiler.hpp"

namespace runnel::control {

/// A map that is cheap to copy, and whose copies do not see later changes.
template <typename Value>
class Shelf {
 public:
  using Map = std::map<std::string, Value, std::less<>>;

  const Map& items() const { return *items_; }

  /// A null value removes the name.
  void put(const std::string& name, Value value) {
    auto changed = std::make_shared<Map>(*items_);
    if (value) {
      changed->insert_or_assign(name, std::move(value));
    } else {
      changed->erase(name);
    }
    items_ = std::move(changed);
  }

 private:
  std::shared_ptr<const Map> items_ = std::make_shared<Map>();
};

/// What clients have stored in the daemon. A piece keeps the library as it was when the piece arrived.
struct Library {
  Shelf<language::TreePointer> definitions;
  Shelf<audio::SoundPointer> uploads;
};

}  // namespace runnel::control
