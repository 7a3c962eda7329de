#pragma once

#include "server/ops/patterns/lifting.hpp"

namespace runnel::ops::patterns {

/// The notes of a chord in semitones above its root; none for a name that is not known.
Vector<double> chord_notes(std::string_view name);

/// Changes a chord's voicing: `i` or `i2` inverts, `o` opens, `d2` drops a note, and a number asks for so
/// many notes. False for any other word.
bool revoice(Vector<double>& notes, std::string_view change);

/// The notes sounding together, once a cycle.
Pat together(double root, const Vector<double>& notes);

}  // namespace runnel::ops::patterns
