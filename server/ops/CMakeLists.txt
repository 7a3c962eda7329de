# Linked statically: every shared library adds to the daemon's start-up.
set(Boost_USE_STATIC_LIBS ON)
find_package(Boost 1.74 CONFIG REQUIRED COMPONENTS context)

# An object library: nothing refers to an operation by name, so an archive would leave them out.
runnel_library(ops OBJECT runnel_engine runnel_dsp Boost::context)
