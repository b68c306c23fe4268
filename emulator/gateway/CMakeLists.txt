signrig_library(signrig_translation FOLDERS translate PUBLIC signrig_bench
                PRIVATE nlohmann_json::nlohmann_json)
signrig_library(signrig_gateway FOLDERS server PUBLIC signrig_translation signrig_live signrig_rig
                PRIVATE signrig_serial signrig_asio)
signrig_unit_tests(gateway_tests FOLDERS tests PRIVATE signrig_translation)
