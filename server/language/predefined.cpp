#include "server/language/predefined.hpp"

#include <numbers>

#include "shared/pitch_name.hpp"

namespace runnel::language {

std::optional<double> predefined_number(std::string_view name) {
  if (name == "pi") return std::numbers::pi;
  const std::optional<PitchName> pitch = read_pitch_name(name);
  if (!pitch || !pitch->octave || !pitch->rest.empty() || name[0] < 'a') return std::nullopt;
  return pitch->semitone + 12 * (*pitch->octave + 1);
}

}  // namespace runnel::language
