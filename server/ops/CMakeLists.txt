# An object library: nothing refers to an operation by name, so an archive would leave them out.
runnel_library(ops OBJECT runnel_engine runnel_dsp)
