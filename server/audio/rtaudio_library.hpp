#pragma once

#include <dlfcn.h>
#include <rtaudio_c.h>

#include <string>

#include "shared/error.hpp"

namespace runnel::audio {

/// RtAudio, loaded when first used. It brings in some thirty libraries, which would otherwise add 3 ms to
/// every offline render. Throws Error.
inline void* rtaudio_symbol(const char* name) {
  static void* const library = [] {
    void* loaded = dlopen(RUNNEL_RTAUDIO_SONAME, RTLD_NOW);
    if (loaded == nullptr)
      throw Error(std::string("cannot load RtAudio, so only --device null works: ") + dlerror());
    return loaded;
  }();
  return dlsym(library, name);
}

/// RUNNEL_RTAUDIO(start_stream) is the function rtaudio_start_stream.
#define RUNNEL_RTAUDIO(name) \
  reinterpret_cast<decltype(&rtaudio_##name)>(::runnel::audio::rtaudio_symbol("rtaudio_" #name))

/// Version 5 knows a device by its index; version 6 has ids.
inline unsigned rtaudio_device_at(rtaudio_t audio, int index) {
  const auto id_of = reinterpret_cast<unsigned (*)(rtaudio_t, int)>(rtaudio_symbol("rtaudio_get_device_id"));
  return id_of == nullptr ? index : id_of(audio, index);
}

}  // namespace runnel::audio
