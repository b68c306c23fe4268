signrig_library(signrig_bench FOLDERS bench units PUBLIC signrig_support)
