#include "server/control/methods/methods.hpp"

#include <algorithm>
#include <array>

namespace runnel::control {

const Method* find_method(std::string_view name) {
  using enum Task::Kind;
  static constexpr std::array kMethods{
      Method{"play", kChange, plan_play},
      Method{"stop", kChange, plan_stop},
      Method{"shed", kChange, plan_shed},
      Method{"panic", kChange, plan_panic},
      Method{"set", kChange, plan_set},
      Method{"volume", kChange, plan_volume},
      Method{"tempo", kChange, plan_tempo},
      Method{"def", kChange, plan_def},
      Method{"upload", kChange, plan_upload},
      Method{"record", kDeed, plan_record},
      Method{"feed", kQuestion, plan_feed},
      Method{"audience", kDeed, plan_audience},
      Method{"eval", kQuestion, plan_eval},
      Method{"mute", kChange, plan_mute},
      Method{"advance", kChange, plan_advance},
      Method{"inspect", kQuestion, plan_inspect},
      Method{"controls", kQuestion, plan_controls},
      Method{"status", kQuestion, plan_status},
      Method{"clock", kQuestion, plan_clock},
      Method{"describe", kQuestion, plan_describe},
      Method{"relay", kQuestion, plan_relay},
      Method{"subscribe", kQuestion, plan_subscribe},
  };
  const auto* found = std::ranges::find(kMethods, name, &Method::name);
  return found == kMethods.end() ? nullptr : found;
}

}  // namespace runnel::control
