cmake_minimum_required(VERSION 3.22)
project(SignRig VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "Emulator and conformance rig for serial LED signs")

option(SIGNRIG_GUI "Build signemu's window (SDL2, Dear ImGui)" ON)
option(SIGNRIG_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(SIGNRIG_WERROR "Treat warnings as errors" OFF)

include(cmake/Targets.cmake)
include(cmake/Dependencies.cmake)

add_subdirectory(support)
add_subdirectory(firmware-core)
add_subdirectory(emulator)
add_subdirectory(conformance)
if(SIGNRIG_TESTS)
  add_subdirectory(tests)
  add_subdirectory(benchmarks)
endif()
