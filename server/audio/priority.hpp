#pragma once

// Favours that the system may refuse. Everything works without them.
namespace runnel::audio {

inline constexpr int kAudioPriority = 70;

/// For the calling thread.
void ask_for_realtime();

/// Whether some thread has been given real-time priority; a driver's thread is not ours to name.
bool has_realtime_thread();

/// Keeps what is mapped now, the pool above all, from being swapped out. False if refused.
bool lock_memory();

}  // namespace runnel::audio
