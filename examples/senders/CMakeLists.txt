add_executable(bar_graph bar_graph.c)
target_compile_options(bar_graph PRIVATE ${SIGNRIG_WARNINGS})
target_link_libraries(bar_graph PRIVATE PkgConfig::serialport)
set_target_properties(bar_graph PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
