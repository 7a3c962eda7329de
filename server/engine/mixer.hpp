#pragma once

#include "server/engine/cursor.hpp"
#include "server/engine/score.hpp"

namespace runnel::engine {

/// The sum of the voices that `stream` enters. It ends with the last of them, and stops with the last.
Ref<Cursor> open_mixer(const Stream& stream, const Context& context);

/// A stream whose slow work has been done ahead, where that is allowed; otherwise the stream itself.
Ref<const Stream> opened_ahead(Ref<const Stream> stream, const Context& context);

}  // namespace runnel::engine
