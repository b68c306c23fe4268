# What a sketch is linked with. It needs nothing but libstdc++, so it has its own copy of the boards.
signrig_library(signrig_sketch_runtime FOLDERS .)
foreach(part i2c_eeprom matrix_driver pin_meter scan_meter wiring)
  target_sources(signrig_sketch_runtime PRIVATE ../../boards/${part}.cpp)
endforeach()
# Without debugging information, its calls stay out of the stacks that users read.
target_compile_options(signrig_sketch_runtime PRIVATE -O2 -g0 -fPIE -fno-sanitize=all -fno-lto)
set_target_properties(signrig_sketch_runtime PROPERTIES
                      OUTPUT_NAME sketch-runtime DISABLE_PRECOMPILE_HEADERS ON
                      ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib/signrig)
install(TARGETS signrig_sketch_runtime ARCHIVE DESTINATION lib/signrig)
