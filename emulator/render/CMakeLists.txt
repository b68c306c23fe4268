signrig_library(signrig_render FOLDERS . PUBLIC signrig_bench PRIVATE PkgConfig::stb)
signrig_unit_tests(render_tests FOLDERS tests PRIVATE signrig_render)

# Unoptimised, the pixel loops can't keep up with scrolling text.
target_compile_options(signrig_render PRIVATE $<$<CONFIG:Debug>:-O1>)
