#pragma once

#include "server/ops/support.hpp"

namespace runnel::ops {

/// What `event-type` gives: a function that completes a record with defaults, and checks it.
class EventType final : public Function {
 public:
  /// From the arguments of `event-type`.
  explicit EventType(Arguments declaration);

  Value call(Arguments arguments) const override;
  Identity identify() const override;

  /// The whole event. A fault names the field, but not the event.
  Value complete(const Record& given) const;

  /// Warns of an undeclared field that is one slip away from a declared one which is not given.
  void look_for_slips(const Record& given) const;

 private:
  void check(const Record& event, const String& field, std::string_view kind) const;

  Value name_;
  Ref<const Record> defaults_;  // with `type`
  Ref<const Record> needs_;
};

}  // namespace runnel::ops
