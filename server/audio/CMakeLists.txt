pkg_check_modules(SOUND_FILES REQUIRED IMPORTED_TARGET sndfile libmpg123 soxr)
pkg_check_modules(RTAUDIO REQUIRED rtaudio)
find_package(fmt CONFIG REQUIRED)

runnel_library(audio STATIC runnel_engine runnel_shared Threads::Threads fmt::fmt PkgConfig::SOUND_FILES
               ${CMAKE_DL_LIBS})

# RtAudio is loaded at run time, under the name of the version whose header is compiled in.
find_library(RTAUDIO_LIBRARY rtaudio HINTS ${RTAUDIO_LIBRARY_DIRS} REQUIRED)
file(REAL_PATH ${RTAUDIO_LIBRARY} rtaudio_path)
string(REGEX MATCH "librtaudio\\.so(\\.[0-9]+)?" rtaudio_soname ${rtaudio_path})
target_compile_definitions(runnel_audio PRIVATE RUNNEL_RTAUDIO_SONAME="${rtaudio_soname}")
target_include_directories(runnel_audio SYSTEM PRIVATE ${RTAUDIO_INCLUDE_DIRS})
