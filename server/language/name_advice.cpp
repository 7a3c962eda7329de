#include "server/language/name_advice.hpp"

#include <array>
#include <utility>

#include "server/language/predefined.hpp"
#include "shared/lower_case.hpp"
#include "shared/sound_ending.hpp"

namespace runnel::language {
namespace {

constexpr std::array<std::pair<std::string_view, std::string_view>, 8> kOurNames{{
    {"define", "def"},
    {"defun", "def"},
    {"lambda", "fn"},
    {"let*", "let"},
    {"begin", "do"},
    {"progn", "do"},
    {"mtof", "midi->hz"},
    {"midicps", "midi->hz"},
}};

}  // namespace

std::string advice_on_habit(std::string_view name) {
  for (const auto& [theirs, ours] : kOurNames) {
    if (name == theirs) return "; did you mean \"" + std::string(ours) + "\"?";
  }
  if (name.starts_with("#'")) return R"(; mini-notation takes double quotes, as in #"bd sn")";
  for (const std::string_view mark : {"//", "/*", "--", "#"}) {
    if (name.starts_with(mark)) return "; a comment starts with a semicolon";
  }
  if (has_sound_ending(name) || name.ends_with(".rnl")) return "; a file's name goes in double quotes";
  return predefined_number(lower_case(name)) ? "; it is written in small letters" : "";
}

}  // namespace runnel::language
