// Patterns of named controls.
#include "server/ops/patterns/controls.hpp"

#include "server/ops/patterns/overloads.hpp"

namespace runnel::ops::patterns {
namespace {

const Name kSoundAlias("sound");
const Name kNote("note");
const Name kMidiNote("midinote");

/// The record that a value makes under a control's name.
Ref<const Record> control(const String& name, const Value& value) {
  if (name == kSoundField || name == kSoundAlias) return sound_controls(value);
  const bool counts = name == kNote || name == kIndexField;
  const std::optional<double> pitch = value.is(Kind::kString) ? pitch_in(value.text()) : std::nullopt;
  if (pitch && counts) return Record::of({{name, *pitch}});
  // Under `midinote` a name means what it does in the rest of the language, where c4 is middle C.
  if (pitch && name == kMidiNote)
    return Record::of({{name, *pitch + (value.text().back() <= '9' ? 72 : 60)}});
  return Record::of({{name, value.is(Kind::kFraction) ? value.number() : value}});
}

Pat named(Ref<const String> name, const Pat& pattern) {
  if (const Value* constant = pattern->constant()) return pure(control(*name, *constant));
  if (pattern->sampled) return mapped(pattern, [name](const Value& value) { return control(*name, value); });
  return mapped(pattern, [name, recent = Recent<Value>()](const Value& value) {
    return recent.of(value, [&](const Value& each) { return control(*name, each); });
  });
}

Value over(const Value& left, const Value& right, const Value& /*extra*/) {
  return right.is(Kind::kRecord) ? Record::merged(*as_controls(left), right.as<Record>()) : right;
}

Pat merge(const Pat& under, const Value& controls) {
  if (controls.is(Kind::kPattern)) return paired(Structure::kLeft, under, to_pattern(controls), over);
  if (!controls.is(Kind::kRecord)) fail("expected a record or a pattern of controls, but got ", controls);
  Pat merged = under;
  for (const Field& field : failed() ? std::span<Field>() : controls.as<Record>().items()) {
    const Pat values = named(field.key, to_pattern(field.value));
    const Value* constant = values->constant();
    merged = constant == nullptr
                 ? paired(Structure::kLeft, merged, values, over)
                 : mapped(merged, [set = *constant](const Value& value) { return over(value, set, {}); });
  }
  return merged;
}

Pat merged(const Given& given) {
  Pat pattern = to_controls(given[0]);
  for (const Value& controls : given.subspan(1)) pattern = merge(pattern, controls);
  return pattern;
}

Pat ctl(const Given& given) { return named(&given[0].as<String>(), given.subject()); }

Pat sound(const Given& given) {
  Pat pattern = named(key_of(kSoundField), given.pattern(0));
  for (const Value& controls : given.subspan(1)) pattern = merge(pattern, controls);
  return pattern;
}

Pat with_controls(const Given& given) { return to_controls(given[0]); }

const Operation kCtl(
    kFamily, {.signature = "ctl name:string p:pattern -> pattern",
              .help = "Makes each value a control of that name. Under `s`, `kick:2` gives `s` and `n`.",
              .example = "(ctl \"s\" #\"bd sn:2\")",
              .run = pattern_of<ctl>});

const Operation kSound(kFamily, {.signature = "sound names:pattern controls:pattern... -> pattern",
                                 .help = "Sounds by name, merged with records or patterns of other controls.",
                                 .example = "(sound #\"bd sn\" {gain #\"1 0.8\" room 0.2})",
                                 .run = pattern_of<sound>});

const Operation kControls(
    kFamily, {.signature = "controls fields:record -> pattern",
              .help = "A pattern from a record of patterns, the first of which gives the rhythm.",
              .example = "(controls {note #\"0 4 7\" s \"pluck\"})",
              .run = pattern_of<with_controls>});

}  // namespace

Pat to_controls(const Value& value) {
  if (!value.is(Kind::kRecord) || value.as<Record>().items().empty()) return to_pattern(value);
  const std::span<Field> fields = value.as<Record>().items();
  auto leader =
      std::ranges::find_if(fields, [](const Field& field) { return field.value.is(Kind::kPattern); });
  if (leader == fields.end()) leader = fields.begin();
  Ref<Record> others = Record::with_room(fields.size());
  for (const Field& field : fields) {
    if (&field != &*leader) others->add(field);
  }
  return merge(named(leader->key, to_pattern(leader->value)), others);
}

Value merge_patterns(const Call& call) { return pattern_of<merged>(call); }

}  // namespace runnel::ops::patterns
