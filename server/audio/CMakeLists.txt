pkg_check_modules(AUDIO REQUIRED IMPORTED_TARGET rtaudio sndfile soxr)
find_package(fmt CONFIG REQUIRED)

runnel_library(audio STATIC runnel_engine runnel_shared Threads::Threads fmt::fmt PkgConfig::AUDIO)
