#include "server/control/commands/commands.hpp"

namespace runnel::control {

void add_host_flag(CommandLine& line, world::Options& options) {
  line.texts("--allow-peer HOST", options.hosts,
             "A name, address or network that pieces may reach, besides this machine");
}

void add_limit_flags(CommandLine& line, PieceLimits& limits) {
  line.group("Limits");
  line.number("--max-message BYTES", limits.source_bytes, 64, 1e9, "Size of a message, or of a piece's file");
  // The readers and the compiler recurse, on stacks of a fixed size.
  line.number("--max-nesting N", limits.tree.nesting, 1, 2048, "Depth of a tree");
  line.number("--max-nodes N", limits.tree.nodes, 1, 1e9, "Nodes in a tree, or in all the trees of a batch");
  line.mebibytes("--pool", limits.pool_bytes, "Memory for all pieces together");
  line.mebibytes("--max-heap", limits.heap_bytes, "The part of the pool that one piece may use");
  line.number("--max-voices N", limits.voices, 1, 1e8, "Voices in one piece");
  line.number("--patience SECONDS", limits.patience_seconds, 0.01, 1e6,
              "How long work may go without progress");
  line.mebibytes("--max-resident", limits.resident_bytes, "A larger sound streams from disk");
  line.mebibytes("--max-fetched", limits.fetched_bytes, "A sound fetched by URL");
  line.mebibytes("--max-frozen", limits.frozen_bytes, "All that one piece freezes");
  line.mebibytes("--cache", limits.cache_bytes, "Loaded and frozen sounds kept for later pieces");
}

}  // namespace runnel::control
