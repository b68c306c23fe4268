signrig_library(signrig_font_file FOLDERS reader PUBLIC signrig_support)

signrig_program(font_compiler FOLDERS compiler PRIVATE signrig_font_file PkgConfig::stb)
set_target_properties(font_compiler PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tools)

# Fonts 0, 1 and 2.
set(fonts fixed.font proportional.font bold.font)
list(TRANSFORM fonts PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/)

set(tables ${PROJECT_BINARY_DIR}/generated/built_in_fonts.cpp)
add_custom_command(OUTPUT ${tables}
                   COMMAND ${CMAKE_COMMAND} -E make_directory ${PROJECT_BINARY_DIR}/generated
                   COMMAND font_compiler source ${tables} ${fonts}
                   DEPENDS font_compiler ${fonts}
                   VERBATIM)
add_custom_target(signrig_font_tables DEPENDS ${tables})

# Run after changing a glyph. The repository keeps the picture, and a copy of the tables for projects
# that build only the core.
add_custom_target(update_fonts
                  COMMAND font_compiler source
                          ${CMAKE_CURRENT_SOURCE_DIR}/generated/built_in_fonts.cpp ${fonts}
                  COMMAND font_compiler specimen ${PROJECT_SOURCE_DIR}/docs/images/fonts.png ${fonts}
                  VERBATIM)

signrig_unit_tests(font_tests FOLDERS tests PRIVATE signrig_font_file)
if(SIGNRIG_TESTS)
  target_sources(font_tests PRIVATE ${tables})
  add_dependencies(font_tests signrig_font_tables)
endif()
