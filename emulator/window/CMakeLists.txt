if(NOT SIGNRIG_GUI)
  return()
endif()

pkg_check_modules(sdl2 REQUIRED IMPORTED_TARGET sdl2>=2.0.22)
pkg_check_modules(imgui REQUIRED IMPORTED_TARGET imgui)
pkg_check_modules(gl REQUIRED IMPORTED_TARGET gl)
pkg_check_modules(x11 REQUIRED IMPORTED_TARGET x11)

signrig_library(signrig_window FOLDERS . panels sound PUBLIC signrig_render
                PRIVATE PkgConfig::imgui PkgConfig::sdl2 PkgConfig::gl PkgConfig::x11)
# Xlib's names and macros clash with ours.
set_source_files_properties(x11_scale.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

signrig_unit_tests(window_tests FOLDERS tests PRIVATE signrig_window)
