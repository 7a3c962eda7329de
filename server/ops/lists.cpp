// Lists. Each of these takes a finite stream for a list as well.
#include "server/ops/support.hpp"

namespace runnel::ops {
namespace {

constexpr std::string_view kFamily = "Lists";

const Operation kList(kFamily, {.signature = "list items:any... -> list",
                                .help = "A list of its arguments; `[1 2]` is short for `(list 1 2)`.",
                                .example = "(map list [1 2] [3 4])",
                                .run = [](const Call& call) -> Value { return List::of(call); }});

const Operation kCollect(kFamily, {.signature = "collect s:stream -> list",
                                   .help = "The elements of a finite stream, played once now, as a list.",
                                   .example = "(collect (take 3 (rand 0 1)))",
                                   .run = [](const Call& call) { return to_list(call[0]); }});

const Operation kLength(kFamily,
                        {.signature = "length x:any -> number",
                         .help = "The number of items in a list, fields in a record, characters in a string, "
                                 "or elements in a finite stream.",
                         .example = "(length [1 2 3])",
                         .run = [](const Call& call) -> Value {
                           if (call[0].has_items()) return static_cast<double>(call[0].items().size());
                           if (call[0].is(Kind::kRecord))
                             return static_cast<double>(call[0].as<Record>().items().size());
                           double length = 0;
                           if (call[0].is(Kind::kString)) {
                             for (std::string_view text = call[0].text(); !text.empty();
                                  text.remove_prefix(character_size(text)))
                               ++length;
                             return length;
                           }
                           if (to_stream(call[0])->endless)
                             fail("length expected a list, a record, a string or a finite stream, but got ",
                                  call[0], " that never ends");
                           constexpr std::int64_t kStretch = 1 << 16;
                           for (Source input(call[0], Context::for_evaluation());
                                !input.ended() && spend(16);)
                             length += static_cast<double>(input.skip(kStretch));
                           return length;
                         }});

const Operation kFirst(kFamily, {.signature = "first s:stream -> any",
                                 .help = "The first item of a list, or the first element of a stream.",
                                 .example = "(first (count 5))",
                                 .run = [](const Call& call) { return builtin("nth", 0.0, call[0]); }});

const Operation kLast(kFamily, {.signature = "last s:stream -> any",
                                .help = "The last item.",
                                .example = "(last [1 2 3])",
                                .run = [](const Call& call) {
                                  const Value list = to_list(call[0]);
                                  if (list.items().empty()) fail("last expected at least one item");
                                  return failed() ? Value() : list.items().back();
                                }});

const Operation kIsEmpty(kFamily,
                         {.signature = "is-empty s:stream -> boolean",
                          .help = "Whether a list or stream has no elements.",
                          .example = "(is-empty (drop 2 [1 2]))",
                          .run = [](const Call& call) {
                            Value element;
                            return Value::boolean(!Source(call[0], Context::for_evaluation()).next(element));
                          }});

const Operation kAppend(kFamily, {.signature = "append lists:stream... -> list",
                                  .help = "One list of the items of several.",
                                  .example = "(append [1 2] [3])",
                                  .run = [](const Call& call) -> Value {
                                    Vector<Value> items;
                                    for (const Value& part : call) {
                                      const Value list = to_list(part);
                                      for (const Value& item : list.items()) items.push_back(item);
                                    }
                                    return List::of(items);
                                  }});

const Operation kRotate(
    kFamily,
    {.signature = "rotate n:number items:stream -> list",
     .help = "The list with its first n items moved to the end; a negative n turns it the other way.",
     .example = "(rotate 1 [1 2 3])",
     .run = [](const Call& call) -> Value {
       const Ref<List> list = List::of(to_list(call[1]).items());
       const std::int64_t size = std::ssize(list->items());
       if (size > 0)
         std::ranges::rotate(list->items(),
                             list->items().begin() + (frame_at(call[0].number()) % size + size) % size);
       return list;
     }});

double index_of(const Call& call) {
  const Value list = to_list(call[1]);
  const auto found =
      std::ranges::find_if(list.items(), [&](const Value& item) { return !spend() || equal(item, call[0]); });
  return found == list.items().end() ? -1 : static_cast<double>(found - list.items().begin());
}

const Operation kIndexOf(kFamily, {.signature = "index-of x:any items:stream -> number",
                                   .help = "Where a value first occurs in a list, from 0; -1 if it does not.",
                                   .example = "(index-of 64 [60 64 67])",
                                   .run = [](const Call& call) -> Value { return index_of(call); }});

const Operation kContains(kFamily, {.signature = "contains x:any within:any -> boolean",
                                    .help = "Whether a value occurs in a list, or one string in another.",
                                    .example = "(contains 64 [60 64 67])",
                                    .run = [](const Call& call) {
                                      const bool strings =
                                          call[0].is(Kind::kString) && call[1].is(Kind::kString);
                                      return Value::boolean(strings ? call[1].text().find(call[0].text()) !=
                                                                          std::string_view::npos
                                                                    : index_of(call) >= 0);
                                    }});

const Operation kSum(kFamily, {.signature = "sum items:stream -> any",
                               .help = "The sum of a list of numbers, or the mix of a list of streams.",
                               .example = "(sum [1 2 3])",
                               .run = [](const Call& call) {
                                 return find_operation("add")->call(to_list(call[0]).items());
                               }});

Value sorted(const Value& list, const Function* key_of) {
  struct Keyed {
    Value key;
    std::size_t index;
  };
  Vector<Keyed> order;
  for (const Value& item : list.items()) {
    order.push_back({key_of != nullptr ? (*key_of)(item) : item, order.size()});
    const Value& key = order.back().key;
    const bool comparable = order[0].key.is(Kind::kString) ? key.is(Kind::kString)
                                                           : key.is_numeric() && !std::isnan(key.number());
    if (!comparable) fail("expected all numbers or all strings to sort by, but got ", key);
    if (!spend(2)) return {};
  }
  // The index keeps the order stable; std::stable_sort would call malloc.
  std::sort(order.begin(), order.end(), [](const Keyed& a, const Keyed& b) {
    if (a.key.is(Kind::kString)) return std::pair(a.key.text(), a.index) < std::pair(b.key.text(), b.index);
    return std::pair(a.key.number(), a.index) < std::pair(b.key.number(), b.index);
  });
  Ref<List> result = List::with_room(order.size());
  for (const Keyed& each : order) result->add(list.items()[each.index]);
  return result;
}

const Operation kSort(kFamily, {.signature = "sort items:stream -> list",
                                .help = "Numbers or strings in rising order.",
                                .example = "(sort [3 1 2])",
                                .run = [](const Call& call) { return sorted(to_list(call[0]), nullptr); }});

const Operation kSortBy(
    kFamily,
    {.signature = "sort-by f:fn items:stream -> list",
     .help = "Items in rising order of what the function gives for them; equal ones keep their order.",
     .example = "(sort-by (fn (e) (get \"start\" e)) [{start 2} {start 1}])",
     .run = [](const Call& call) { return sorted(to_list(call[1]), &call[0].as<Function>()); }});

}  // namespace
}  // namespace runnel::ops
