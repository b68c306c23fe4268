# End-to-end tests: the built programs, driven by real clients. Each file is one CTest test.

add_subdirectory(faults)
add_subdirectory(firmware)
add_subdirectory(../examples/senders senders)

# The python3 first on PATH may be a private one that doesn't see the system's packages.
foreach(python python3 /usr/bin/python3)
  execute_process(COMMAND ${python} -c "import PIL, pytest, serial, yaml"
                  RESULT_VARIABLE lacks_modules OUTPUT_QUIET ERROR_QUIET)
  if(lacks_modules EQUAL 0)
    set(test_python ${python})
  endif()
endforeach()
if(NOT test_python)
  message(FATAL_ERROR "The tests need python3 with pytest, pyserial, Pillow and PyYAML. "
                      "Run scripts/test, or configure with -DSIGNRIG_TESTS=OFF.")
endif()

file(GLOB test_files CONFIGURE_DEPENDS test_*.py)
if(NOT SIGNRIG_GUI)
  list(FILTER test_files EXCLUDE REGEX /test_window[^/]*$)
endif()
foreach(file ${test_files})
  get_filename_component(name ${file} NAME_WE)
  add_test(NAME ${name} COMMAND ${test_python} -B -m pytest -q -p no:cacheprovider ${file})
  set_tests_properties(${name} PROPERTIES LABELS end-to-end TIMEOUT 1200
                       ENVIRONMENT SIGNRIG_BIN=${CMAKE_RUNTIME_OUTPUT_DIRECTORY})
endforeach()
# Its dozens of processes wake so often that, on a loaded host, they starve the kernel's tty workers
# and with them every other test that keeps time.
set_tests_properties(test_suite_on_ports PROPERTIES RUN_SERIAL ON)
# These take longest, so they start first.
set_tests_properties(test_manual test_gate PROPERTIES COST 1000)
