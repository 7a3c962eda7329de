#pragma once

// Mini-notation has only numbers and words. These read them as what an operation needs.

#include <optional>

#include "server/ops/patterns/time.hpp"
#include "server/ops/support.hpp"

namespace runnel::ops::patterns {

inline const Name kValueField("value");
inline const Name kSoundField("s");
inline const Name kIndexField("n");

inline Ref<const String> key_of(const Name& name) { return &static_cast<const String&>(name); }

/// Reads a decimal number from the front of `text`, and takes it off.
std::optional<double> take_decimal(std::string_view& text);

/// A share of the cycle by its letter, such as `q` for a quarter or `3e` for three eighths.
std::optional<Time> duration_in(std::string_view word);

/// A note's name as semitones from middle C, which is `c` or `c5` as in Tidal.
std::optional<double> pitch_in(std::string_view word);

// What cannot be read so is a fault, and 0.
double number_in(const Value& value);  // a number or a note's name
Time time_in(const Value& value);      // a number, or a letter such as `q` for a quarter
std::int64_t whole_in(const Value& value);
bool truth_in(const Value& value);  // `0`, `f` and `false` are false

/// Whether a value is something to play: controls, or a word that is not a note's name.
bool is_sound(const Value& value);

/// The controls that a word such as `kick:2` stands for under `s`.
Ref<Record> sound_controls(const Value& value);

/// A record as it is; anything else as `{value v}`.
Ref<const Record> as_record(const Value& value);

/// The same, except that a word is taken as a sound's name.
Ref<const Record> as_controls(const Value& value);

}  // namespace runnel::ops::patterns
