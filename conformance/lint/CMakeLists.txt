signrig_library(signrig_lint FOLDERS . PUBLIC signrig_narration signrig_conformance
                PRIVATE signrig_translation signrig_render pugixml::pugixml
                        nlohmann_json::nlohmann_json)
signrig_unit_tests(lint_tests FOLDERS tests PRIVATE signrig_lint)
