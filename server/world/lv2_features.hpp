#pragma once

#include <lv2/atom/atom.h>
#include <lv2/buf-size/buf-size.h>
#include <lv2/options/options.h>
#include <lv2/parameters/parameters.h>
#include <lv2/urid/urid.h>

#include <algorithm>
#include <array>
#include <deque>
#include <map>
#include <mutex>
#include <string>

#include "server/engine/link.hpp"

namespace runnel::world {

/// The numbers by which plug-ins and their host know URIs. Any thread but the audio thread.
class UriNumbers {
 public:
  static LV2_URID number_of(const char* uri) {
    const std::lock_guard lock(mutex_);
    const auto [entry, is_new] = numbers_.try_emplace(uri, numbers_.size() + 1);
    if (is_new) uris_.push_back(entry->first.c_str());
    return entry->second;
  }

  static const char* uri_of(LV2_URID number) {
    const std::lock_guard lock(mutex_);
    return number > 0 && number <= uris_.size() ? uris_[number - 1] : nullptr;
  }

 private:
  static inline std::mutex mutex_;
  static inline std::map<std::string, LV2_URID> numbers_;
  static inline std::deque<const char*> uris_;
};

/// What the host offers one instance. It must outlive the instance.
class Lv2Features {
 public:
  static constexpr std::int32_t kSequenceBytes = 32768;

  explicit Lv2Features(int rate) : rate_(static_cast<float>(rate)) {}
  Lv2Features(const Lv2Features&) = delete;

  const LV2_Feature* const* list() const { return list_.data(); }

  bool offers(std::string_view uri) const {
    return std::ranges::any_of(features_, [&](const LV2_Feature& feature) { return uri == feature.URI; });
  }

 private:
  static constexpr std::int32_t kFewestFrames = 0;
  static constexpr std::int32_t kMostFrames = engine::Processor::kMostFrames;

  template <class Number>
  static LV2_Options_Option option(const char* key, const Number& value) {
    const char* type = std::is_integral_v<Number> ? LV2_ATOM__Int : LV2_ATOM__Float;
    return {LV2_OPTIONS_INSTANCE,        0,     UriNumbers::number_of(key), sizeof value,
            UriNumbers::number_of(type), &value};
  }

  float rate_;
  LV2_URID_Map map_{nullptr, [](void*, const char* uri) { return UriNumbers::number_of(uri); }};
  LV2_URID_Unmap unmap_{nullptr, [](void*, LV2_URID number) { return UriNumbers::uri_of(number); }};
  std::array<LV2_Options_Option, 6> options_{option(LV2_BUF_SIZE__minBlockLength, kFewestFrames),
                                             option(LV2_BUF_SIZE__maxBlockLength, kMostFrames),
                                             option(LV2_BUF_SIZE__nominalBlockLength, kMostFrames),
                                             option(LV2_BUF_SIZE__sequenceSize, kSequenceBytes),
                                             option(LV2_PARAMETERS__sampleRate, rate_),
                                             {}};
  const std::array<LV2_Feature, 7> features_{{{LV2_URID__map, &map_},
                                              {LV2_URID__unmap, &unmap_},
                                              {LV2_OPTIONS__options, options_.data()},
                                              {LV2_BUF_SIZE__boundedBlockLength, nullptr},
                                              {LV2_CORE__inPlaceBroken, nullptr},
                                              {LV2_CORE__hardRTCapable, nullptr},
                                              {LV2_CORE__isLive, nullptr}}};
  const std::array<const LV2_Feature*, 8> list_ = [this] {
    std::array<const LV2_Feature*, 8> ended_by_null{};
    std::ranges::transform(features_, ended_by_null.begin(), [](const LV2_Feature& each) { return &each; });
    return ended_by_null;
  }();
};

}  // namespace runnel::world
