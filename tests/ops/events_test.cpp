#include <gmock/gmock.h>

#include "tests/support/piece.hpp"

namespace runnel::tests {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

const std::string kTone =
    "(def tone (event-type \"tone\" {dur 1 shape \"round\"} {needs {freq \"number\"}}))\n";

std::string field_of(const std::string& field, const std::string& events, std::size_t take = 20) {
  return eval("(map (fn (e) (get \"" + field + "\" e)) " + events + ")", take);
}

TEST(Events, EndWithTheirShortestField) {
  EXPECT_EQ(eval("(events {a (count) b [5 6] c \"x\"})"), R"([{"a":0,"b":5,"c":"x"},{"a":1,"b":6,"c":"x"}])");
}

TEST(Events, OfATypeGetItsDefaultsAndMayHaveMoreFields) {
  EXPECT_EQ(eval(kTone + "(events tone {freq [220] pan 1})"),
            R"([{"dur":1,"shape":"round","type":"tone","freq":220,"pan":1}])");
  EXPECT_EQ(eval(kTone + "(get \"dur\" (tone {freq 1 dur 1/2}))"), "\"1/2\"");
}

TEST(Events, WithAMissingOrMistypedFieldNameTheFieldAndTheEvent) {
  EXPECT_THAT(eval(kTone + "(events tone {frq [220]})"),
              AllOf(HasSubstr("2:1"), HasSubstr("event 1 {frq 220}"), HasSubstr("needs the field \"freq\"")));
  EXPECT_THAT(eval(kTone + "(events tone {freq [220 \"high\"]})"),
              AllOf(HasSubstr("event 2 {freq \"high\"}"), HasSubstr("a number for the field \"freq\"")));
  EXPECT_THAT(eval(kTone + "(tone {freq 1 shape 2})"),
              AllOf(HasSubstr("event {freq 1 shape 2}"), HasSubstr("a string for the field \"shape\"")));
  EXPECT_THAT(eval("(with-starts [{} {wait \"soon\"}])"), AllOf(HasSubstr("event 2"), HasSubstr("\"wait\"")));
  EXPECT_THAT(eval("(expand (fn (e) (get \"root\" e)) [{dur 2}])"),
              AllOf(HasSubstr("event 1 {dur 2}"), HasSubstr("\"root\"")));
  EXPECT_THAT(eval("(schedule [{wait 2}])"), AllOf(HasSubstr("event 1 {wait 2}"), HasSubstr("\"events\"")));
}

TEST(Events, WithAMisspeltFieldAreWarnedOf) {
  EXPECT_THAT(play(kTone + "(audition (events tone {freq [220] shpae \"flat\"}))").warnings,
              Contains(HasSubstr("no field \"shpae\"; did you mean \"shape\"?")));
  EXPECT_THAT(play(kTone + "(audition (events tone {freq [220] pan 1}))").warnings, IsEmpty());
}

TEST(Events, AreTimedByStartOrWaitOrTheDurationBefore) {
  const std::string events = "[{dur 2} {} {wait 0.5} {start 7}]";
  EXPECT_EQ(field_of("start", "(with-starts " + events + ")"), "[0,2,2.5,7]");
  EXPECT_EQ(field_of("wait", "(with-waits " + events + ")"), "[0,2,0.5,4.5]");
  EXPECT_EQ(eval("(length (events-before 1 (events {dur 0.1})))"), "10");
}

TEST(Events, MergeInOrderOfTime) {
  EXPECT_EQ(field_of("n", "(merge-events (events {dur 2 n (count 10)}) [{start 3 n 2} {start 0 n 1}])", 6),
            "[10,1,11,2,12,13]");
}

TEST(Events, ExpandLazilyIntoEndlessOverlappingEvents) {
  const std::string expanded =
      "(expand (fn (e) (events {dur 2 n (get \"n\" e)})) (events {dur 1.5 n (count)}))";
  EXPECT_EQ(field_of("start", expanded, 7), "[0,1.5,2,3,3.5,4,4.5]");
  EXPECT_EQ(field_of("n", expanded, 7), "[0,1,0,2,1,0,3]");
}

TEST(Events, ExpandInFlatMemory) {
  const auto peak = [](int frames) {
    return play("(audition (expand (fn (e) (events {dur 0.002 pitch [60 62 64]})) (events {dur 0.004})))",
                {.frames = frames, .live = true})
        .peak_bytes;
  };
  EXPECT_EQ(peak(48'000), peak(480'000));
}

TEST(Events, SchedulesNest) {
  EXPECT_EQ(
      field_of(
          "start",
          "(schedule [{start 10 events (schedule (events {wait [1 2] events (const [{} {wait 5}])}))}])"),
      "[11,13,16,18]");
}

TEST(SubEvents, ChangeAFieldAtTheirShareOfTheNote) {
  const std::string event = "{dur 0.008 x 1 changes [{at 0.25 x 5} {at 0.3 y 0} {at 0.75 x 1}]}";
  const Playing how{.frames = 10, .rate = 1000};
  EXPECT_THAT(sound_of("(changing \"x\" " + event + ")", how), ElementsAre(1, 1, 5, 5, 5, 5, 1, 1, 1, 1));
  EXPECT_THAT(sound_of("(changing \"x\" " + event + " {glide 0.002})", how),
              ElementsAre(1, 1, 1, 3, 5, 5, 5, 3, 1, 1));
  EXPECT_THAT(sound_of("(stretch 0.5 (changing \"x\" " + event + "))", how),
              ElementsAre(1, 5, 5, 1, 1, 1, 1, 1, 1, 1));
}

TEST(SubEvents, AreSettledOnceAndEndWithTheNote) {
  EXPECT_EQ(field_of("changes", "(take 1 (events {changes (const (events {at (count 0.5 0.5)}))}))"),
            R"([[{"at":0.5},{"at":1}]])");
  EXPECT_THAT(eval("(events {changes (const (events {at [0.5 0.2]}))})"),
              AllOf(HasSubstr("event 1"), HasSubstr("0.2 follows 0.5")));
}

}  // namespace
}  // namespace runnel::tests
