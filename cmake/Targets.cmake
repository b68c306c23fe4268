# How every target of the project is declared. A target is made of whole folders.

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 16)

set(SIGNRIG_WARNINGS -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion
                     -Wno-missing-field-initializers)
if(SIGNRIG_WERROR)
  list(APPEND SIGNRIG_WARNINGS -Werror)
endif()

if(SIGNRIG_TESTS)
  enable_testing()
endif()

# signrig_sources(<variable> <folder>...): the .cpp files directly in those folders.
function(signrig_sources variable)
  list(TRANSFORM ARGN APPEND /*.cpp OUTPUT_VARIABLE patterns)
  file(GLOB sources CONFIGURE_DEPENDS ${patterns})
  set(${variable} ${sources} PARENT_SCOPE)
endfunction()

# Most of a build's time goes to parsing the standard headers, so a unity build does that once.
function(signrig_use_precompiled_headers target)
  if(NOT CMAKE_UNITY_BUILD OR NOT CMAKE_CXX_COMPILER_ID STREQUAL GNU)
    return()
  endif()
  if(NOT TARGET signrig_headers)
    file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/generated/empty.cpp CONTENT "")
    add_library(signrig_headers OBJECT ${PROJECT_BINARY_DIR}/generated/empty.cpp)
    target_link_libraries(signrig_headers PRIVATE fmt::fmt)
    target_compile_options(signrig_headers PRIVATE ${SIGNRIG_WARNINGS} -pthread)
    target_precompile_headers(signrig_headers PRIVATE
      <algorithm> <array> <chrono> <cmath> <deque> <filesystem> <functional> <iostream> <map>
      <memory> <mutex> <optional> <set> <span> <string> <thread> <variant> <vector> <fmt/format.h>)
  endif()
  target_precompile_headers(${target} REUSE_FROM signrig_headers)
  # Flags must agree, and SDL's are those of -pthread. Where they don't, the headers are parsed again.
  target_compile_options(${target} PRIVATE -pthread -Wno-error=invalid-pch)
endfunction()

function(signrig_fill target)
  cmake_parse_arguments(ARG "" "" "FOLDERS;PUBLIC;PRIVATE" ${ARGN})
  signrig_sources(sources ${ARG_FOLDERS})
  target_sources(${target} PRIVATE ${sources})
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  target_compile_options(${target} PRIVATE ${SIGNRIG_WARNINGS})
  target_link_libraries(${target} PUBLIC ${ARG_PUBLIC} PRIVATE ${ARG_PRIVATE})
  signrig_use_precompiled_headers(${target})
endfunction()

# signrig_library(<name> FOLDERS <folder>... [PUBLIC <library>...] [PRIVATE <library>...])
function(signrig_library target)
  add_library(${target} STATIC)
  signrig_fill(${target} ${ARGN})
endfunction()

# signrig_program(<name> FOLDERS <folder>... [PRIVATE <library>...])
function(signrig_program target)
  add_executable(${target})
  signrig_fill(${target} ${ARGN})
endfunction()

# For code that only reads options or files: CLI11 and toml++ take long to optimise, to no purpose.
function(signrig_optimise_lightly)
  foreach(target ${ARGN})
    target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)
  endforeach()
endfunction()

# signrig_unit_tests(<name> FOLDERS <folder>... [PRIVATE <library>...])
function(signrig_unit_tests target)
  if(NOT SIGNRIG_TESTS)
    return()
  endif()
  signrig_program(${target} ${ARGN})
  target_link_libraries(${target} PRIVATE signrig_catch)
  target_compile_definitions(${target} PRIVATE SIGNRIG_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  set_target_properties(${target} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  signrig_optimise_lightly(${target})
  add_test(NAME ${target} COMMAND ${target})
  set_tests_properties(${target} PROPERTIES LABELS unit TIMEOUT 600)
  add_dependencies(unit_tests ${target})
endfunction()
add_custom_target(unit_tests)
