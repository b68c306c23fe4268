signrig_library(signrig_rig FOLDERS . PUBLIC signrig_bench PRIVATE PkgConfig::tomlplusplus)
signrig_unit_tests(rig_tests FOLDERS tests PRIVATE signrig_rig)
