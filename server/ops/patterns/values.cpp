#include "server/ops/patterns/values.hpp"

#include <charconv>

#include "shared/pitch_name.hpp"

namespace runnel::ops::patterns {
namespace {

bool is_digit_at(std::string_view text, std::size_t at) {
  return at < text.size() && text[at] >= '0' && text[at] <= '9';
}

}  // namespace

std::optional<double> take_decimal(std::string_view& text) {
  const std::size_t sign = text.starts_with('-') || text.starts_with('+') ? 1 : 0;
  if (!is_digit_at(text, sign + (text.substr(sign).starts_with('.') ? 1 : 0))) return std::nullopt;
  double number = 0;
  auto [end, error] = std::from_chars(text.data() + sign, text.data() + text.size(), number);
  if (error != std::errc()) return std::nullopt;
  if (end[-1] == '.') --end;  // it begins a `..` or a foot
  if (text.starts_with('-')) number = 0 - number;
  text.remove_prefix(static_cast<std::size_t>(end - text.data()));
  return number;
}

std::optional<Time> duration_in(std::string_view word) {
  constexpr std::string_view kLetters = "whqestfx";
  constexpr std::array kShares{1, 2, 4, 8, 16, 3, 5, 6};
  const double count = take_decimal(word).value_or(1);
  const std::size_t letter = word.size() == 1 ? kLetters.find(word[0]) : std::string_view::npos;
  if (letter == std::string_view::npos) return std::nullopt;
  return time_from(count) / kShares[letter];
}

std::optional<double> pitch_in(std::string_view word) {
  const std::optional<PitchName> name = read_pitch_name(word);
  if (!name || !name->rest.empty()) return std::nullopt;
  return name->semitone + 12 * (name->octave.value_or(5) - 5);
}

double number_in(const Value& value) {
  if (value.is_numeric() || value.is(Kind::kBoolean)) return value.number();
  if (value.is(Kind::kString)) {
    if (const std::optional<double> pitch = pitch_in(value.text())) return *pitch;
  }
  fail("expected a number or a note's name in this pattern, but got ", value);
  return 0;
}

Time time_in(const Value& value) {
  if (value.is(Kind::kFraction)) return value.fraction();
  if (value.is(Kind::kNumber)) return time_from(value.number());
  if (value.is(Kind::kString)) {
    if (const std::optional<Time> duration = duration_in(value.text())) return *duration;
  }
  fail("expected a number or a pattern of numbers, but got ", value,
       value.is(Kind::kString) ? "; mini-notation is written #\"...\"" : "");
  return 0;
}

std::int64_t whole_in(const Value& value) {
  if (value.is(Kind::kNumber) && std::abs(value.number()) < 0x1p53)
    return static_cast<std::int64_t>(std::floor(value.number() + 1e-9));
  return time_in(value).cycle();
}

bool truth_in(const Value& value) {
  return value.is(Kind::kString) ? value.text() != "f" && value.text() != "false" : value.truthy();
}

bool is_sound(const Value& value) {
  if (value.is(Kind::kRecord)) return true;
  return value.is(Kind::kString) && value.text() != "t" && !pitch_in(value.text());
}

Ref<Record> sound_controls(const Value& value) {
  if (value.is_numeric()) {  // a folder such as 808
    std::array<char, 32> memory{};
    FixedWriter name(memory);
    name << value.number();
    return Record::of({{kSoundField, String::copy_of(name.text())}});
  }
  const std::size_t colon = value.is(Kind::kString) ? value.text().find(':') : std::string_view::npos;
  if (colon == std::string_view::npos) return Record::of({{kSoundField, value}});
  std::string_view after = value.text().substr(colon + 1);
  const std::optional<double> index = take_decimal(after);
  if (!index || !after.empty()) fail("expected a number after the colon in ", value);
  return Record::of(
      {{kSoundField, String::copy_of(value.text().substr(0, colon))}, {kIndexField, index.value_or(0)}});
}

Ref<const Record> as_controls(const Value& value) {
  return value.is(Kind::kString) ? sound_controls(value) : as_record(value);
}

Ref<const Record> as_record(const Value& value) {
  if (value.is(Kind::kRecord)) return &value.as<Record>();
  return Record::of({{kValueField, value}});
}

}  // namespace runnel::ops::patterns
