find_package(Boost 1.74 CONFIG REQUIRED)
runnel_library(net STATIC runnel_protocol Boost::headers Threads::Threads)
