#include "server/engine/reach.hpp"

#include "server/engine/host.hpp"
#include "server/engine/tape.hpp"

namespace runnel::engine {

Link* reach(std::string_view kind, const Value& where, std::string_view detail) {
  std::array<char, 32> digits{};
  FixedWriter port(digits);
  if (where.is_numeric()) {
    port << where.number();
  } else if (!where.is(Kind::kString)) {
    fail(kind, " expected a port number or a string, but got ", where);
    return nullptr;
  }
  const bool may_wait = runtime().may_wait;
  Link* link = runtime().host.link({kind, where.is_numeric() ? port.text() : where.text(), detail}, may_wait);
  if (link == nullptr) {
    fail(kind, " cannot open ", where, ": its name is too long, or the piece has named too many endpoints");
    return nullptr;
  }
  if (link->state == Link::State::kClosed) ask_to_open(*link);
  if (may_wait && state_of(*link) == Link::State::kRefused) fail(link->problem);
  return failed() ? nullptr : link;
}

Link::State state_of(const Link& link) {
  Link::State state = link.state;
  if (current_tape == nullptr) return state;
  return current_tape->share(state != Link::State::kOpen, state) ? state : Link::State::kOpen;
}

void ask_to_open(Link& link) {
  link.state = Link::State::kWanted;
  if (!runtime().may_wait) return;
  link.open_now();
  runtime().progressed = true;
}

}  // namespace runnel::engine
