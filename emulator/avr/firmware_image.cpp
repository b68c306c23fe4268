#include "emulator/avr/firmware_image.h"

#include <fmt/core.h>

#include "emulator/avr/bring_up.h"
#include "support/error.h"

namespace signrig {

std::shared_ptr<const FirmwareImage> load_image(const std::filesystem::path& path) {
  const auto image = std::make_shared<FirmwareImage>();
  image->path = path;
  image->flash = std::make_shared<avr::Flash>(avr::load_program(path));
  if (image->is_for_marquee()) image->colour = avr::find_colour(image);
  return image;
}

void check_image(const FirmwareImage& image, Device device) {
  if (device == Device::kBusylight || device == Device::kReaderboardLegacy) {
    throw Error(
        fmt::format("an image can't run on a {}: there is no pin map of that board, only "
                    "of readerboard-rgb, readerboard-mono and briteblox",
                    name_of(device)));
  }
  const avr::ChipKind& fitted = device == Device::kBriteBlox ? avr::kAtmega168 : avr::kAtmega2560;
  const avr::ChipKind& wanted = *image.flash->program().chip;
  if (&fitted == &wanted) return;
  throw Error(Location{image.path.string()},
              fmt::format("this image is for the {}, and a {} has an {}", wanted.name,
                          name_of(device), fitted.name));
}

Model choose_model(const FirmwareImage& image, std::optional<Device> device,
                   std::optional<Protocol> protocol) {
  if (!device && !protocol && image.is_for_marquee()) device = Device::kBriteBlox;
  const Model model = choose_model(device, protocol);
  check_image(image, model.device);
  return model;
}

}  // namespace signrig
