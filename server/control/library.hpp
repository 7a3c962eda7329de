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

  Shelf() = default;
  Shelf(const Shelf& other) : items_(other.items_) {}
  Shelf& operator=(const Shelf& other) {
    if (this != &other) items_ = other.items_;
    made_items_ = false;
    return *this;
  }
  ~Shelf() = default;

  const Map& items() const { return *items_; }

  /// A null value removes the name.
  void put(const std::string& name, Value value) {
    // A batch puts many names in a row, and one copy serves them all.
    if (!std::exchange(made_items_, true) || items_.use_count() > 1) items_ = std::make_shared<Map>(*items_);
    if (value) {
      items_->insert_or_assign(name, std::move(value));
    } else {
      items_->erase(name);
    }
  }

 private:
  std::shared_ptr<Map> items_ = std::make_shared<Map>();
  bool made_items_ = false;
};

/// What clients have stored in the daemon. A piece keeps the library as it was when the piece arrived.
struct Library {
  Shelf<language::TreePointer> definitions;
  Shelf<audio::SoundPointer> uploads;
};

}  // namespace runnel::control
