add_subdirectory(fonts)
set(font_tables ${PROJECT_BINARY_DIR}/generated/built_in_fonts.cpp)
set_source_files_properties(${font_tables} PROPERTIES GENERATED ON)

set(core_folders briteblox matrix protocol readerboard settings signals text)

signrig_library(signrig_firmware FOLDERS ${core_folders})
target_sources(signrig_firmware PRIVATE ${font_tables})
add_dependencies(signrig_firmware signrig_font_tables)
set_target_properties(signrig_firmware PROPERTIES CXX_STANDARD 14)
target_compile_options(signrig_firmware PRIVATE -fno-exceptions -fno-rtti)

signrig_unit_tests(firmware_tests FOLDERS tests PRIVATE signrig_firmware signrig_support)

if(SIGNRIG_TESTS)
  # The same files must compile for the real chip, or the core has stopped being firmware.
  find_program(AVR_CXX avr-g++ REQUIRED)
  signrig_sources(core_sources ${core_folders})
  file(MAKE_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/avr)
  add_test(NAME core_compiles_for_avr
           COMMAND ${AVR_CXX} -mmcu=atmega2560 -std=c++14 -Os -fno-exceptions -fno-rtti -Wall -Wextra
                   -Werror -I${PROJECT_SOURCE_DIR} -c ${core_sources} ${font_tables}
           WORKING_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/avr)
endif()
