#include "emulator/capture/playlist.h"

namespace signrig {

Playlist load_playlist(const std::filesystem::path& file, const ModelChoice& choice) {
  const Script script(file);
  const std::vector<Model> models = script.holds_for().models(choice);
  Playlist playlist{
      {.file = script.file(),
       .model = models.empty() ? choose_model(choice.device, choice.protocol) : models.front()}};
  StimulusReader reader(playlist.header);
  for (const Statement& statement : script.statements()) {
    if (!reader.applies(statement)) continue;
    if (const auto steps = reader.read(statement)) {
      playlist.steps.insert(playlist.steps.end(), steps->begin(), steps->end());
    }
  }
  reader.finish();
  return playlist;
}

}  // namespace signrig
