signrig_library(signrig_support FOLDERS . PUBLIC fmt::fmt)
signrig_unit_tests(support_tests FOLDERS tests PRIVATE signrig_support)
