// Streams of what arrives over the network.
#include "server/engine/json_writer.hpp"
#include "server/ops/world/listener.hpp"
#include "server/ops/world/osc_pattern.hpp"

namespace runnel::ops {
namespace {

/// The link of a call whose last option says how its data is to be read.
Link* link_of(const Call& call) {
  std::array<char, 512> memory{};
  FixedWriter detail(memory);
  write_json(detail, call.back(), 0);
  if (detail.full()) fail("the option `", call.operation.parameter(call.size() - 1).name, "` is too long");
  return failed() ? nullptr : reach(call.operation.name(), call[0], detail.text());
}

/// The endpoint is opened when the stream is made, which for literal arguments is ahead.
template <class Playing>
Value input_stream(const Call& call) {
  link_of(call);
  return stream_of<Playing, Holds::kAnything>(call);
}

class Arrivals final : public Cloning<Arrivals, ElementCursor> {
 public:
  explicit Arrivals(Opening& opening) : listener_(link_of(opening.call)) {}
  bool next(Value& out) override { return listener_.next(out); }

 private:
  Listener listener_;
};

const Operation kTcpIn(
    kWorld, {.signature = "tcp-in peer:any {as:string=\"bytes\"} -> stream",
             .ends = "when the peer closes",
             .help = "Connects to \"host:port\", or to a port of this machine, and waits for each of its "
                     "\"bytes\" (0 to 255), its \"lines\", or its lines of \"json\".",
             .example = "(seq (sine (+ 200 (latest 0 (tcp-in 9001)))) (note c4 1))",
             .run = input_stream<Arrivals>,
             .traits = kLive,
             .flags = kAhead | kOpens});

const Operation kUdpIn(
    kWorld, {.signature = "udp-in port:any {as:string=\"bytes\"} -> stream",
             .ends = "never",
             .help = "Listens on a port, or on \"address:port\", and waits for each datagram: a list of "
                     "\"bytes\", \"text\" or \"json\".",
             .example = "(sine (latest 200 (udp-in 9000 {as \"json\"})))",
             .run = input_stream<Arrivals>,
             .traits = kLive,
             .flags = kAhead | kOpens});

const Operation kWsIn(
    kWorld,
    {.signature = "ws-in url:string {as:string=\"json\"} -> stream",
     .ends = "when the peer closes",
     .help = "Connects to a WebSocket and waits for each message: \"json\", \"text\" or a list of \"bytes\".",
     .example = "(sine (latest 200 (map (fn (m) (get \"hz\" m)) (ws-in \"ws://localhost:9002/\"))))",
     .run = input_stream<Arrivals>,
     .traits = kLive,
     .flags = kAhead | kOpens});

/// Asks for each element when it is wanted, so that a slow reader makes few requests.
class Polled final : public Cloning<Polled, ElementCursor> {
 public:
  explicit Polled(Opening& opening) : listener_(link_of(opening.call)), every_(opening.reader(1)) {}

  bool next(Value& out) override {
    Value seconds;
    return every_.next(seconds) && std::isfinite(to_number(seconds, "`every`")) &&
           listener_.next(out, &seconds);
  }

 private:
  Listener listener_;
  Reader every_;
};

const Operation kHttp(
    kWorld,
    {.signature = "http url:string {every:signal=1 path:any=false} -> stream",
     .ends = "with `every`",
     .help = "Fetches an HTTP or HTTPS URL for each element, at most once in `every` seconds, and waits for "
             "it: data if it is JSON, or else text. `path` lists the keys and indices of the part to keep.",
     .example = "(sine (latest 200 (http \"http://localhost:8000/price\" {every 2 path [\"ETH\" \"USD\"]})))",
     .run = input_stream<Polled>,
     .traits = kLive,
     .flags = kAhead | kOpens});

const Name kAddress("address");

class OscMessages final : public Cloning<OscMessages, ElementCursor> {
 public:
  explicit OscMessages(Opening& opening) : listener_(reach("osc-in", opening[0])), pattern_(opening[1]) {}

  /// OSC lets the sender use the pattern, too.
  bool next(Value& out) override {
    while (listener_.next(out)) {
      const Value* address = out.is(Kind::kRecord) ? out.as<Record>().find(kAddress) : nullptr;
      if (address == nullptr || !address->is(Kind::kString)) continue;
      if (osc_matches(pattern_.text(), address->text()) || osc_matches(address->text(), pattern_.text()))
        return true;
    }
    return false;
  }

 private:
  Listener listener_;
  Value pattern_;
};

const Operation kOscIn(
    kWorld,
    {.signature = "osc-in port:any pattern:string=\"//*\" -> stream",
     .ends = "never",
     .help = "Listens on a UDP port, or on \"address:port\", and waits for each OSC message that matches "
             "the pattern: {address args}.",
     .example = "(sine (latest 200 (map (fn (m) (get 0 (get \"args\" m))) (osc-in 9000 \"/fader/[1-4]\"))))",
     .run =
         [](const Call& call) {
           const std::string_view problem = osc_pattern_problem(call[1].text());
           if (!problem.empty()) fail(call[1], " is no OSC address pattern: ", problem);
           reach("osc-in", call[0]);
           return stream_of<OscMessages, Holds::kAnything>(call);
         },
     .traits = kLive,
     .flags = kOpens});

}  // namespace
}  // namespace runnel::ops
