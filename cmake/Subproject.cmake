# What FetchContent and add_subdirectory get: SignRig::firmware. It looks for no package and runs no
# program, so it builds with a cross-compiler too.

set(core ${CMAKE_CURRENT_SOURCE_DIR}/firmware-core)
set(font_tables ${core}/fonts/generated/built_in_fonts.cpp)
include(${core}/Library.cmake)

# The repository's root on the include path could shadow the parent's own support/ or tests/.
set(headers ${CMAKE_CURRENT_BINARY_DIR}/include)
file(MAKE_DIRECTORY ${headers})
file(CREATE_LINK ${core} ${headers}/firmware-core SYMBOLIC)
target_include_directories(signrig_firmware PUBLIC $<BUILD_INTERFACE:${headers}>)
