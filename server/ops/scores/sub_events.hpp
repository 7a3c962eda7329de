#pragma once

#include "server/ops/support.hpp"

namespace runnel::ops {

inline const Name kChangesField("changes");

/// Reads an event's `changes`: records of new values, each due `at` a share of the note from 0 to 1.
class SubEvents {
 public:
  SubEvents(const Record& event, const Context& context) {
    if (const Value* changes = event.find(kChangesField)) changes_ = Source(*changes, context);
  }

  /// False at the end, on a fault, or at the first that is due after the note.
  bool next() {
    if (!changes_.next(change_) || !spend()) return false;
    const Value* due = change_.is(Kind::kRecord) ? fields().find(kAt) : nullptr;
    if (due == nullptr || !due->is_numeric()) {
      fail("expected each of its \"changes\" as a record with a number for the field \"at\", but change ",
           changes_.position(), " has none");
    } else if (!(due->number() >= at_)) {
      fail("expected the field \"at\" of its \"changes\" to rise from 0, but ", due->number(), " follows ",
           at_);
    } else {
      at_ = due->number();
    }
    return !failed() && at_ <= 1;
  }

  double at() const { return at_; }
  const Value& change() const { return change_; }
  const Record& fields() const { return change_.as<Record>(); }

 private:
  static inline const Name kAt{"at"};

  Source changes_;
  Value change_;
  double at_ = 0;
};

}  // namespace runnel::ops
