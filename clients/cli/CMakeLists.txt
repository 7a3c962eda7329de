find_package(nlohmann_json CONFIG REQUIRED)
find_package(Boost 1.74 CONFIG REQUIRED)
# Only the header: the library is loaded when the REPL starts, so that no other command waits for it.
find_path(LIBEDIT_HEADERS histedit.h REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_executable(runnel ${sources})
target_include_directories(runnel SYSTEM PRIVATE ${LIBEDIT_HEADERS})
target_link_libraries(runnel PRIVATE runnel_protocol nlohmann_json::nlohmann_json Boost::headers Threads::Threads
                                     ${CMAKE_DL_LIBS})
# It mostly waits, so time to compile matters more than speed.
target_compile_options(runnel PRIVATE -O1)
# Loading the shared C++ library would take longer than all else that runnel does before it hands over.
if(NOT RUNNEL_SANITIZE)
  target_link_options(runnel PRIVATE -static-libstdc++ -static-libgcc LINKER:--gc-sections)
endif()
