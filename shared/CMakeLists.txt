find_package(CLI11 CONFIG REQUIRED)
runnel_library(shared STATIC)
set_source_files_properties(command_line.cpp PROPERTIES COMPILE_DEFINITIONS RUNNEL_VERSION="${PROJECT_VERSION}")
