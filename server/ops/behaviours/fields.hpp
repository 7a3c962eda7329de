#pragma once

#include "server/ops/support.hpp"

namespace runnel::ops {

/// A field that the piece, or an operation such as `in-key`, has put in the context; null if none has.
inline const Value* field_in(const Context& context, const String& name) {
  return context.ambience && context.ambience->fields ? context.ambience->fields->find(name) : nullptr;
}

inline void add_fields(Context& context, Ref<const Record> fields) {
  Ambience& ambience = context.own_ambience();
  ambience.fields = ambience.fields ? Record::merged(*ambience.fields, *fields) : std::move(fields);
}

}  // namespace runnel::ops
