signrig_library(signrig_bench FOLDERS bench units PUBLIC signrig_firmware signrig_support)

signrig_library(signrig_pty FOLDERS pty PUBLIC signrig_bench)
set_source_files_properties(pty/line_settings.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

add_subdirectory(render)
