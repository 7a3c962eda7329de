// Effects that send over the network.
#include "server/ops/world/listener.hpp"

namespace runnel::ops {
namespace {

Value send_osc(const Call& call) {
  enum : std::uint8_t { kTo, kAddress, kArguments, kTypes, kLatency, kBundle };
  if (!call[kAddress].text().starts_with('/')) fail("an OSC address starts with /, but got ", call[kAddress]);
  const Value arguments = absent(call[kArguments])       ? List::of({})
                          : call[kArguments].has_items() ? call[kArguments]
                                                         : List::of({call[kArguments]});
  const Ref<List> plain = List::with_room(arguments.items().size());
  for (const Value& argument : arguments.items()) {
    if (!argument.is_numeric() && !argument.is(Kind::kString) && !argument.is(Kind::kBoolean))
      fail("an OSC argument is a number, a string or a boolean, but got ", argument);
    plain->add(argument.is_numeric() ? Value(argument.number()) : argument);
  }
  const std::string_view types = call[kTypes].text();
  if (!types.empty() &&
      (types.size() != plain->items().size() || types.find_first_not_of("ifs") != types.npos))
    fail("`types` expected one of i, f or s for each argument, but got ", call[kTypes]);
  if (!(call[kLatency].number() >= 0 && call[kLatency].number() <= 60))
    fail("`latency` expected 0 to 60 seconds, but got ", call[kLatency]);
  const Value latency = call[kBundle].truthy() ? Value(call[kLatency].number()) : Value::boolean(false);
  send(reach("osc-out", call[kTo]), List::of({call[kAddress], plain, call[kTypes], latency}));
  return absent(call[kArguments]) ? arguments : call[kArguments];
}

const Operation kOscOut(
    kWorld,
    {.signature = "osc-out to:any address:string args:any? {types:string=\"\" latency:number=0.05 "
                  "bundle:any=true} -> any",
     .help =
         "An effect: sends OSC to \"host:port\", or to a port of this machine, and gives args, a value or "
         "a list. It goes in a bundle timed `latency` after its sample, or with `bundle false` bare and "
         "on time. Numbers are floats unless `types`, such as \"sif\", says otherwise.",
     .example = "(sine (hold 1 (each (fn (hz) (osc-out 9100 \"/freq\" hz)) [220 330 440])))",
     .run = send_osc,
     .traits = kLive,
     .flags = kOpens});

Value send_value(const Call& call) {
  send(reach(call.operation.name(), call[0]), call[1]);
  return call[1];
}

const Operation kUdpOut(
    kWorld, {.signature = "udp-out to:any data:any -> any",
             .help = "An effect: sends a datagram at its sample's time, and gives the data. A string goes as "
                     "it is, a list of whole numbers from 0 to 255 as bytes, and anything else as JSON.",
             .example = "(hold 0.5 (each (fn (n) (udp-out 9100 (str \"cue \" n))) [0 0]))",
             .run = send_value,
             .traits = kLive,
             .flags = kOpens});

const Operation kWsOut(
    kWorld,
    {.signature = "ws-out url:string data:any -> any",
     .help = "An effect: sends a WebSocket message at its sample's time, and gives the data. A string "
             "goes as it is and anything else as JSON, on the connection that `ws-in` of that URL reads.",
     .example = "(sine (hold 1 (each (fn (hz) (ws-out \"ws://localhost:9002/\" {hz hz})) [220 330])))",
     .run = send_value,
     .traits = kLive,
     .flags = kOpens});

}  // namespace
}  // namespace runnel::ops
