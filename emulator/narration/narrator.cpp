#include "emulator/narration/narrator.h"

#include "emulator/narration/marquee_narrator.h"
#include "emulator/narration/sign_narrator.h"

namespace signrig::narration {

std::unique_ptr<Narrator> make_narrator(const SignSpec& spec, const NarratorOptions& options,
                                        Audience& audience) {
  if (spec.model.device == Device::kBriteBlox) {
    return std::make_unique<MarqueeNarrator>(spec, options, audience);
  }
  return std::make_unique<SignNarrator>(spec, options, audience);
}

}  // namespace signrig::narration
