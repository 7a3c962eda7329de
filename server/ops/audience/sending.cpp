// What a piece sends to the phones. Each is a stream without length, so that it has its place in a score.
#include "server/engine/json_writer.hpp"
#include "server/ops/audience/support.hpp"

namespace runnel::ops::audience {
namespace {

const Name kColor("color");
const Name kText("text");
const Name kFade("fade");
const Name kHz("hz");
const Name kFile("file");
const Name kSeconds("seconds");
const Name kGain("gain");
const Name kWave("wave");

class Sending : public Cursor {
 public:
  Sending(const Value& to, PhoneCue::Kind kind, Value fields, double delay_frames = 0)
      : kind_(kind), fields_(std::move(fields)), delay_(frame_at(delay_frames)) {
    if (to.is_numeric()) {
      member_ = to_member(to);
      to_nobody_ = member_ == 0;
    } else {
      group_ = Group::from(to);
    }
  }

  int pull(Block& out, int /*count*/) override {
    out.write_constant(0);
    PhoneCue cue{.kind = kind_,
                 .member = member_,
                 .groups = group_.of,
                 .group = group_.index,
                 .frame = runtime().moment.frame + runtime().offset + delay_};
    FixedWriter json(cue.json.characters);
    write_json(json, fields_, 0);
    cue.json.length = json.text().size();
    if (json.full())
      warn("this was not sent: as JSON it is longer than ", cue.json.characters.size(), " bytes");
    Room* room = room_on_stage();
    if (room == nullptr || to_nobody_ || json.full() || failed() || runtime().skipping) return 0;
    if (!room->send(cue)) warn("this was not sent: too much is waiting to go to the phones");
    return 0;
  }

  std::int64_t skip(std::int64_t /*count*/) override { return 0; }

 private:
  PhoneCue::Kind kind_;
  Value fields_;
  std::int64_t delay_;
  MemberId member_ = 0;
  Group group_;
  bool to_nobody_ = false;
};

class SendColor final : public Cloning<SendColor, Sending> {
 public:
  explicit SendColor(Opening& opening)
      : Cloning(opening[0], PhoneCue::Kind::kColor,
                Record::of({{kColor, opening[1]}, {kFade, opening.amount(2)}})) {}
};

const Operation kSendColor(
    kFamily, {.signature = "send-color to:any color:string {fade:signal=0.3} -> stream",
              .ends = "at once",
              .help = "When played, gives phones a CSS colour. `to` is a member, a `crowd-group` or \"all\".",
              .example = "(seq (send-color \"all\" \"#ff8800\") (* 0.2 (note c4)))",
              .run = stream_of<SendColor, Holds::kSound>,
              .traits = kLive});

class SendText final : public Cloning<SendText, Sending> {
 public:
  explicit SendText(Opening& opening)
      : Cloning(opening[0], PhoneCue::Kind::kText, Record::of({{kText, opening[1]}})) {}
};

const Operation kSendText(
    kFamily, {.signature = "send-text to:any text:string -> stream",
              .ends = "at once",
              .help = "When played, shows a line on phones. `to` is a member, a `crowd-group` or \"all\".",
              .example = "(seq (send-text \"all\" \"Listen\") (* 0.2 (note c4)))",
              .run = stream_of<SendText, Holds::kSound>,
              .traits = kLive});

Value sound_fields(Opening& opening) {
  const Value& sound = opening[1];
  if (sound.is(Kind::kString)) return Record::of({{kFile, sound}, {kGain, opening.amount(4)}});
  const std::string_view wave = opening[5].text();
  if (wave != "sine" && wave != "triangle" && wave != "square" && wave != "saw")
    fail("expected the wave \"sine\", \"triangle\", \"square\" or \"saw\", but got ", opening[5]);
  return Record::of({{kHz, opening.amount(1)},
                     {kSeconds, opening.amount(3)},
                     {kGain, opening.amount(4)},
                     {kWave, opening[5]}});
}

class SendSound final : public Cloning<SendSound, Sending> {
 public:
  explicit SendSound(Opening& opening)
      : Cloning(opening[0], PhoneCue::Kind::kSound, sound_fields(opening),
                opening.amount(2) * runtime().settings.rate) {}
};

const Operation kSendSound(
    kFamily,
    {.signature = "send-sound to:any sound:any "
                  "{delay:signal=0.5 seconds:signal=1 gain:signal=0.5 wave:string=\"sine\"} -> stream",
     .ends = "at once",
     .help = "When played, has phones sound together, `delay` seconds later. `sound` is the Hz of a struck "
             "tone that dies away in `seconds`, or the name of a sound file under a media folder.",
     .example = "(seq (send-sound \"all\" 880) (rest 0.5) (* 0.2 (note a3)))",
     .run = stream_of<SendSound, Holds::kSound>,
     .traits = kLive});

}  // namespace
}  // namespace runnel::ops::audience
