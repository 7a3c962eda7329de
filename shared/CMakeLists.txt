runnel_library(shared STATIC)
