add_executable(runnel main.cpp hand_over.cpp)
# Loading the shared C++ library would take longer than all else that runnel does before it hands over.
target_link_options(runnel PRIVATE -static-libstdc++ -static-libgcc)
