runnel_library(engine STATIC runnel_dsp runnel_shared Threads::Threads)
