// A firmware image, ready to run in any number of signs.
#pragma once

#include <filesystem>
#include <memory>

#include "emulator/avr/chip/cpu.h"
#include "emulator/bench/models.h"
#include "firmware-core/briteblox/patterns.h"

namespace signrig {

struct FirmwareImage {
  std::filesystem::path path;
  std::shared_ptr<const avr::Flash> flash;
  // Of a BriteBlox image: the chips that it stands for.
  firmware::ChipColour colour = firmware::ChipColour::kRed;

  bool is_for_marquee() const { return flash->program().chip == &avr::kAtmega168; }
};

// Throws, with the cause, unless the file is a program for one of the two boards.
std::shared_ptr<const FirmwareImage> load_image(const std::filesystem::path& path);

// Throws unless the image can run on that device.
void check_image(const FirmwareImage& image, Device device);

// As choose_model, among the devices that have the image's chip.
Model choose_model(const FirmwareImage& image, std::optional<Device> device,
                   std::optional<Protocol> protocol);

}  // namespace signrig
