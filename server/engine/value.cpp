#include "server/engine/value.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "shared/hash.hpp"
#include "shared/url_secrets.hpp"

namespace runnel::engine {

Identity BoxedFraction::identify() const {
  const std::uint64_t hash = hash_pair(static_cast<std::uint64_t>(fraction.numerator),
                                       static_cast<std::uint64_t>(fraction.denominator));
  return {hash, hash};
}

// `hash_text` goes a byte at a time, which would be most of the cost of making a string far longer than a
// name.
String::String(std::string_view characters)
    : text(characters),
      hash(characters.size() <= 4096 ? hash_text(characters) : std::hash<std::string_view>()(characters)) {}

Ref<String> String::copy_of(std::string_view characters) {
  spend(static_cast<std::int64_t>(characters.size() / 32));
  String* string = construct<String>(characters.size(), characters);
  char* own = reinterpret_cast<char*>(string) + sizeof(String);
  std::copy(characters.begin(), characters.end(), own);
  string->text = {own, characters.size()};
  return string;
}

Ref<List> List::of(Arguments items) {
  spend(static_cast<std::int64_t>(items.size() / 16));
  Ref<List> list = with_room(items.size());
  list->fill(items);
  return list;
}

Identity List::identify() const { return identify_all(static_cast<std::uint64_t>(kKind), items()); }

Ref<Record> Record::of(std::initializer_list<std::pair<const String&, Value>> fields) {
  Ref<Record> record = with_room(fields.size());
  for (const auto& [key, value] : fields) record->add({&key, value});
  return record;
}

void Record::set(const String& key, Value value) {
  if (const Value* held = find(key)) {
    traits |= value.traits();
    *const_cast<Value*>(held) = std::move(value);
  } else {
    add({&key, std::move(value)});
  }
}

Ref<Record> Record::merged(const Record& under, const Record& over) {
  Ref<Record> record = with_room(under.items().size() + over.items().size());
  for (const Field& field : under.items()) record->add(field);
  for (const Field& field : over.items()) {
    if (!spend(static_cast<std::int64_t>(record->items().size() / 32))) break;
    record->set(*field.key, field.value);
  }
  return record;
}

Ref<Record> Record::with(const String& key, Value value) const {
  spend(static_cast<std::int64_t>(items().size() / 16));
  Ref<Record> record = with_room(items().size() + 1);
  for (const Field& field : items()) record->add(field);
  record->set(key, std::move(value));
  return record;
}

Identity Record::identify() const {
  Identity identity{static_cast<std::uint64_t>(kKind), 0};
  for (const Field& field : items()) {
    identity = combine(combine(identity, field.key->identify()), engine::identify(field.value));
  }
  return identity;
}

Identity identify(const Value& value) {
  if (value.is_object() && !(descend() && spend())) return {};
  // A journal hides the secrets of URLs, and its replay must draw the same chance.
  if (value.is(Kind::kString) && has_secrets(value.text()))
    return {value.as<String>().hash, hash_without_secrets(value.text())};
  if (value.is_object()) return value.as<Object>().identify();
  const std::uint64_t bits =
      std::bit_cast<std::uint64_t>(value.number()) + (value.is(Kind::kBoolean) ? 1 : 0);
  return {bits, bits};
}

Identity combine(Identity a, Identity b) {
  return {hash_pair(a.content, b.content), hash_pair(a.chance, b.chance)};
}

Identity identify_all(std::uint64_t kind, Arguments values) {
  Identity identity{kind, kind};
  for (const Value& value : values) identity = combine(identity, identify(value));
  return identity;
}

bool equal(const Value& a, const Value& b) {
  if (a.is(Kind::kFraction) && b.is(Kind::kFraction)) return a.fraction() == b.fraction();
  if (a.is_numeric() && b.is_numeric()) return a.number() == b.number();
  if (a.has_items() && b.has_items())
    return descend() && spend() && std::ranges::equal(a.items(), b.items(), equal);
  if (a.kind() != b.kind()) return false;
  if (a.is(Kind::kBoolean)) return a.truthy() == b.truthy();
  if (a.is(Kind::kString)) return a.as<String>() == b.as<String>();
  if (!a.is(Kind::kRecord)) return &a.as<Object>() == &b.as<Object>();
  const auto& other = b.as<Record>();
  return descend() && a.as<Record>().items().size() == other.items().size() &&
         std::ranges::all_of(a.as<Record>().items(), [&](const Field& field) {
           const Value* match = other.find(*field.key);
           return match != nullptr && spend() && equal(field.value, *match);
         });
}

bool exact_fraction(const Value& value, Fraction& out) {
  if (value.is(Kind::kFraction)) {
    out = value.fraction();
    return true;
  }
  if (!value.is(Kind::kNumber) || !(std::abs(value.number()) < 0x1p53) ||
      value.number() != std::floor(value.number())) {
    return false;
  }
  out = {static_cast<std::int64_t>(value.number()), 1};
  return true;
}

double fail_not_number(const Value& value, std::string_view what) {
  fail("expected a number for ", what, ", but got ", value);
  return 0;
}

}  // namespace runnel::engine
