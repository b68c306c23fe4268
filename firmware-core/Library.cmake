# The core as a library, in this project or in another. The includer names its font_tables.

set(readerboard_folders matrix protocol readerboard settings signals text)
set(core_folders base briteblox ${readerboard_folders})

add_library(signrig_firmware STATIC)
add_library(SignRig::firmware ALIAS signrig_firmware)
foreach(folder ${core_folders})
  file(GLOB sources CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/${folder}/*.cpp)
  target_sources(signrig_firmware PRIVATE ${sources})
endforeach()
target_sources(signrig_firmware PRIVATE ${font_tables})
target_compile_features(signrig_firmware PUBLIC cxx_std_14)
target_compile_options(signrig_firmware PRIVATE -fno-exceptions -fno-rtti)
set_target_properties(signrig_firmware PROPERTIES CXX_STANDARD 14 EXPORT_NAME firmware)
