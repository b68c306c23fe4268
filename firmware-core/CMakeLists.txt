set(core_folders base text readerboard)

if(SIGNRIG_TESTS)
  # The same files must compile for the real chip, or the core has stopped being firmware.
  find_program(AVR_CXX avr-g++ REQUIRED)
  list(TRANSFORM core_folders APPEND /*.* OUTPUT_VARIABLE patterns)
  file(GLOB core_files CONFIGURE_DEPENDS ${patterns})
  add_test(NAME core_compiles_for_avr
           COMMAND ${AVR_CXX} -mmcu=atmega2560 -std=c++14 -fno-exceptions -fno-rtti 
                   -w -I${PROJECT_SOURCE_DIR} -fsyntax-only -x c++ ${core_files})
endif()
