runnel_library(engine STATIC runnel_dsp runnel_shared Threads::Threads)
# Packing neighbouring words into one load stalls on the separate stores that have just written them.
target_compile_options(runnel_engine PUBLIC -fno-tree-slp-vectorize)
