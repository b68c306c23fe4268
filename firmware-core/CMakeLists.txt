add_subdirectory(fonts)
set(font_tables ${PROJECT_BINARY_DIR}/generated/built_in_fonts.cpp)
set_source_files_properties(${font_tables} PROPERTIES GENERATED ON)

set(readerboard_folders matrix protocol readerboard settings signals text)

signrig_library(signrig_firmware FOLDERS ${readerboard_folders} briteblox)
target_sources(signrig_firmware PRIVATE ${font_tables})
add_dependencies(signrig_firmware signrig_font_tables)
set_target_properties(signrig_firmware PROPERTIES CXX_STANDARD 14)
target_compile_options(signrig_firmware PRIVATE -fno-exceptions -fno-rtti)

signrig_unit_tests(firmware_tests FOLDERS tests PRIVATE signrig_firmware signrig_support)

find_program(AVR_CXX avr-g++)
find_program(AVR_OBJCOPY avr-objcopy)
if(AVR_CXX AND AVR_OBJCOPY)
  add_subdirectory(ports)
elseif(SIGNRIG_TESTS)
  message(FATAL_ERROR "The tests need avr-g++: the core must never stop being firmware. "
                      "Run scripts/test, or configure with -DSIGNRIG_TESTS=OFF.")
endif()
