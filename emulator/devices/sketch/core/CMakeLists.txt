# The core is built ahead for each board, so that building a sketch compiles only the user's code.
add_custom_target(sketch_cores)
signrig_sources(sources .)
get_filename_component(platform ../platform ABSOLUTE)
foreach(board due mega micro)
  set(core sketch-core-${board})
  add_library(${core} STATIC ${sources})
  target_include_directories(${core} PRIVATE ${platform}/cores/signrig ${platform}/variants/${board}
                             ${platform}/libraries/EEPROM ${platform}/libraries/Wire)
  # Without debug information, it stays out of the stacks that users read, and gdb steps over it.
  target_compile_options(${core} PRIVATE ${SIGNRIG_WARNINGS} -g0 -fPIE -fno-optimize-sibling-calls
                                         -fno-builtin-memcpy -fno-exceptions -fno-sanitize=all)
  set_target_properties(${core} PROPERTIES
                        ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/signrig)
  install(TARGETS ${core} ARCHIVE DESTINATION lib/signrig)
  add_dependencies(sketch_cores ${core})
endforeach()
