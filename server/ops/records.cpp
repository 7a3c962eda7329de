#include "server/ops/patterns/overloads.hpp"
#include "server/ops/support.hpp"

namespace runnel::ops {
namespace {

constexpr std::string_view kFamily = "Records";

[[gnu::cold]] void fail_no_field(const Record& record, std::string_view key) {
  std::array<char, 200> memory{};
  FixedWriter names(memory);
  for (const Field& field : record.items()) names << (names.text().empty() ? "" : ", ") << field.key->text;
  fail("there is no field \"", cut_text(key, 60), "\" in this record; it has ",
       record.items().empty() ? "none" : names.text());
}

/// Null when there is no such field or item.
const Value* look_up(const Value& key, const Value& within) {
  if (within.is(Kind::kRecord) && key.is(Kind::kString)) return within.as<Record>().find(key.as<String>());
  if (within.has_items() && key.is_numeric()) {
    const double index = std::floor(key.number());
    return index >= 0 && index < static_cast<double>(within.items().size())
               ? &within.items()[static_cast<std::size_t>(index)]
               : nullptr;
  }
  fail("expected a string and a record, or a number and a list, but got ", key, " and ", within);
  return nullptr;
}

const Operation kGet(kFamily, {.signature = "get key:any from:any -> any",
                               .help = "A record's field, or a list's item counted from 0.",
                               .example = "(get \"freq\" {freq 440 dur 1})",
                               .run = [](const Call& call) {
                                 if (call[1].is(Kind::kStream) && call[0].is_numeric())
                                   return builtin("nth", call[0], call[1]);
                                 if (const Value* found = look_up(call[0], call[1])) return *found;
                                 if (failed()) return Value();
                                 if (call[1].has_items())
                                   fail("there is no item ", call[0].number(), " in ", call[1]);
                                 if (call[1].is(Kind::kRecord))
                                   fail_no_field(call[1].as<Record>(), call[0].text());
                                 return Value();
                               }});

const Operation kGetOr(kFamily,
                       {.signature = "get-or key:any default:any from:any -> any",
                        .help = "As `get`, but gives the default where there is no such field or item.",
                        .example = "(get-or \"amp\" 0.1 {freq 440})",
                        .run = [](const Call& call) {
                          const Value* found = look_up(call[0], call[2]);
                          return found != nullptr ? *found : call[1];
                        }});

const Operation kHas(kFamily, {.signature = "has key:any within:any -> boolean",
                               .help = "Whether a record has a field, or a list an index.",
                               .example = "(has \"amp\" {freq 440})",
                               .run = [](const Call& call) {
                                 return Value::boolean(look_up(call[0], call[1]) != nullptr);
                               }});

const Operation kPut(kFamily,
                     {.signature = "put key:any value:any into:any -> any",
                      .help = "A copy of a record with a field set, or of a list with an item replaced.",
                      .example = "(put \"amp\" 0.5 {freq 440})",
                      .run = [](const Call& call) -> Value {
                        const Value* found = look_up(call[0], call[2]);
                        if (failed()) return {};
                        if (call[2].is(Kind::kRecord))
                          return call[2].as<Record>().with(call[0].as<String>(), call[1]);
                        if (found == nullptr) fail("there is no item ", call[0].number(), " in ", call[2]);
                        spend(std::ssize(call[2].items()) / 16);
                        Ref<List> list = List::with_room(call[2].items().size());
                        for (const Value& item : call[2].items()) list->add(&item == found ? call[1] : item);
                        return list;
                      }});

const Operation kWithout(kFamily, {.signature = "without key:string r:record -> record",
                                   .help = "A copy of a record with a field left out.",
                                   .example = "(without \"dur\" {freq 440 dur 1})",
                                   .run = [](const Call& call) -> Value {
                                     Ref<Record> record =
                                         Record::with_room(call[1].as<Record>().items().size());
                                     for (const Field& field : call[1].as<Record>().items()) {
                                       if (*field.key != call[0].as<String>()) record->add(field);
                                     }
                                     return record;
                                   }});

Value merge(const Call& call) {
  if (std::ranges::any_of(call, [](const Value& value) { return value.is(Kind::kPattern); }))
    return patterns::merge_patterns(call);
  for (const Value& value : call) {
    if (!value.is(Kind::kRecord)) fail("merge expected records or patterns, but got ", value);
  }
  Value merged = call[0];
  for (const Value& over : failed() ? Arguments() : call.subspan(1))
    merged = Record::merged(merged.as<Record>(), over.as<Record>());
  return merged;
}

const Operation kMerge(kFamily, {.signature = "merge a:any others:any... -> any",
                                 .help = "The fields of later records over those of earlier ones. On "
                                         "patterns it merges controls, in the rhythm of the first.",
                                 .example = "(merge {freq 440 dur 1} {freq 220})",
                                 .run = merge});

template <auto kPart>
Value list_of_fields(const Call& call) {
  const auto fields = call[0].as<Record>().items();
  Ref<List> list = List::with_room(fields.size());
  for (const Field& field : fields) list->add(field.*kPart);
  return list;
}

const Operation kKeys(kFamily, {.signature = "keys r:record -> list",
                                .help = "The names of a record's fields.",
                                .example = "(keys {freq 440 dur 1})",
                                .run = list_of_fields<&Field::key>});

const Operation kValues(kFamily, {.signature = "values r:record -> list",
                                  .help = "The values of a record's fields, in the order of `keys`.",
                                  .example = "(values {freq 440 dur 1})",
                                  .run = list_of_fields<&Field::value>});

const Operation kTypeOf(
    kFamily,
    {.signature = "type-of x:any -> string",
     .help = "One of number, boolean, fraction, string, list, frame, record, function, stream and pattern.",
     .example = "(type-of [1 2])",
     .run = [](const Call& call) -> Value {
       constexpr std::array kNames{"number", "boolean", "fraction", "string", "list",
                                   "frame",  "record",  "function", "stream", "pattern"};
       return String::copy_of(kNames[static_cast<std::size_t>(call[0].kind())]);
     }});

}  // namespace
}  // namespace runnel::ops
