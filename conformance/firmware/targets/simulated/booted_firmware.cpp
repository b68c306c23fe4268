#include "conformance/firmware/targets/simulated/booted_firmware.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "conformance/firmware/replies/decode.h"
#include "emulator/bench/fault_words.h"
#include "emulator/bench/wire.h"
#include "emulator/devices/avr/firmware_image.h"
#include "emulator/devices/boards/pin_map.h"
#include "emulator/devices/core/make_core.h"

namespace signrig::conformance {
namespace {

constexpr std::chrono::seconds kSimulatedPatience{2};

// Drafts 2 and 3 answer alike on a mono sign, but only draft 3 reads a third plane.
bool reads_three_planes(Handshake& sign) {
  const std::string reply = sign.ask("C\4I.0.$$11$\4Q\4", kSimulatedPatience);
  return reply.find("$M11") != std::string::npos;
}

bool can_run_on(const Firmware& firmware, Device device) {
  try {
    firmware.check(device);
    return true;
  } catch (const Error&) {
    return false;
  }
}

char letter_in_status(Device device) {
  if (device == Device::kBusylight) return 'B';
  return device == Device::kReaderboardRgb ? 'C' : 'M';
}

std::optional<Model> model_that_answers(const Firmware& firmware, Handshake& sign,
                                        ModelChoice choice) {
  const std::string leds = sign.ask("?\4", kSimulatedPatience);
  const std::string all = sign.ask("Q\4", kSimulatedPatience);
  // A firmware that is wrong in one reply is still to be tested, so the best fit wins.
  std::optional<Model> best;
  int best_fit = 0;
  for (const Model model : all_models()) {
    if (!can_run_on(firmware, model.device) ||
        model !=
            Model{choice.device.value_or(model.device), choice.protocol.value_or(model.protocol)}) {
      continue;
    }
    const auto decodes = [&](const std::string& reply, Source query) {
      return decode_reply(as_bytes(reply), query, model).fault ? 0 : 1;
    };
    const std::string opening = fmt::format("Q{}{}", dialect_of(model.protocol).reply_version,
                                            letter_in_status(model.device));
    const int fit = decodes(leds, Source::kLedQuery) + decodes(all, Source::kSignQuery) +
                    (all.starts_with(opening) ? 1 : 0);
    if (fit > best_fit) best = model;
    best_fit = std::max(best_fit, fit);
  }
  if (!choice.protocol && best == Model{Device::kReaderboardMono, Protocol::kDraft3} &&
      !reads_three_planes(sign)) {
    best->protocol = Protocol::kDraft2;
  }
  return best;
}

std::optional<FirmwareFault> wrong_factory_speed(FirmwareUnit& unit) {
  if (unit.speed(Link::kUsb).value_or(kFactorySpeed) == kFactorySpeed) return std::nullopt;
  return unit.speed_fault(Link::kUsb, kFactorySpeed);
}

std::string whereabouts_clause(Bench& bench) {
  const auto whereabouts = firmware_unit(bench, 0).whereabouts();
  return whereabouts ? ": " + describe(*whereabouts) : "";
}

}  // namespace

BootedFirmware::BootedFirmware(std::shared_ptr<const Firmware> firmware, ModelChoice choice)
    : firmware_(std::move(firmware)),
      model_(choose_model(*firmware_, choice.device, choice.protocol)) {
  if (!is_marquee()) {
    boot_sign(choice);
    return;
  }
  const bool is_red =
      dynamic_cast<const FirmwareImage&>(*firmware_).colour == firmware::ChipColour::kRed;
  finding_ =
      fmt::format("The image is for the {} chips of a briteblox; the {} ones are the native core.",
                  is_red ? "red" : "green", is_red ? "green" : "red");
}

void BootedFirmware::boot_sign(ModelChoice choice) {
  const Location file{firmware_->path().string()};
  const bool is_image = firmware_->kind() == Firmware::Kind::kImage;
  const char* noun = is_image ? "image" : "sketch";
  const SignSpec spec{.model = model_, .firmware = firmware_};
  Bench bench({&spec, 1}, {.paced = true}, make_core);
  Handshake sign(bench, 0);
  const bool listens = sign.wait_until_listening();
  fresh_ = {firmware_unit(bench, 0).snapshot(),
            sign.fault() ? sign.fault() : wrong_factory_speed(firmware_unit(bench, 0))};
  if (!listens && !fresh_.fault) {
    throw Error(file,
                fmt::format("the {} did not answer '?' on {} within {} s of power-on{}", noun,
                            model_.device != Device::kBusylight && is_image ? "USART0" : "Serial",
                            longest_boot(model_.device) / std::chrono::seconds(1),
                            whereabouts_clause(bench)));
  }
  if (!fresh_.fault) {
    sign.ask("?\4", kSimulatedPatience);
    latency_ = std::max(sign.delay() - wire_time(1, kFactorySpeed), Time::zero());
  }
  if (choice.device && choice.protocol) {
    if (listens) learn_status(sign);
    return;
  }
  if (!listens) {
    finding_ = fmt::format("The {} fails before it answers, so it is taken for {}.", noun,
                           name_of(model_));
    return;
  }
  const std::optional<Model> found = model_that_answers(*firmware_, sign, choice);
  if (!found && !choice.device && !choice.protocol) {
    throw Error(file, "its replies to '?' and Q fit no protocol; give --device and --protocol");
  }
  model_ = found.value_or(model_);
  if (model_.device == spec.model.device && pin_map_of(model_) == pin_map_of(spec.model)) {
    learn_status(sign);
  } else {
    boot_sign({model_.device, model_.protocol});  // It was on the wrong circuit board.
  }
  finding_ = fmt::format("The {} {} {}, {:.1f} s after power-on.", noun,
                         found ? "answers as" : "answers, and is taken for", name_of(model_),
                         std::chrono::duration<double>(fresh_.snapshot.time).count());
}

void BootedFirmware::learn_status(Handshake& sign) {
  Decoded reply =
      decode_reply(as_bytes(sign.ask("Q\4", kSimulatedPatience)), Source::kSignQuery, model_);
  if (!reply.fault) status_ = std::move(reply.observation);
}

std::uint8_t BootedFirmware::full_level() {
  if (is_marquee()) return full_level_;
  std::call_once(level_is_measured_, [this] { full_level_ = measure_full_level(); });
  return full_level_;
}

// A fresh sign is not dimmed, but most scans are dark for a part of each row's turn.
std::uint8_t BootedFirmware::measure_full_level() const {
  constexpr std::chrono::milliseconds kTimeToShow{400};
  const SignSpec spec{.model = model_, .firmware = firmware_};
  Bench bench({&spec, 1}, {.paced = true}, make_core);
  firmware_unit(bench, 0).restore(fresh_.snapshot);
  bench.advance_to(fresh_.snapshot.time);
  Handshake sign(bench, 0);
  // A bar, or else an image, as a firmware may be wrong in one of them.
  for (const char* command : {"C\4H8\4", "C\4I.0.ff$$$$\4"}) {
    sign.ask(command, kTimeToShow);
    const Appearance seen = bench.unit(0).appearance();
    const bool is_lit =
        std::ranges::any_of(seen.pixels, [](Colour pixel) { return pixel != Colour::kDark; });
    if (is_lit && seen.matrix_level > 0) return seen.matrix_level;
  }
  return 255;
}

const BootedFirmware::Start& BootedFirmware::start_with(const Bytes& eeprom) {
  std::unique_lock lock(mutex_);
  Entry& entry = starts_by_eeprom_[eeprom];
  lock.unlock();
  std::call_once(entry.is_made, [&] {
    SignSpec spec{.model = model_, .firmware = firmware_};
    spec.eeprom = eeprom;
    Bench bench({&spec, 1}, {.paced = true}, make_core);
    Handshake sign(bench, 0);
    const bool listens = sign.wait_until_listening();
    entry.start = {firmware_unit(bench, 0).snapshot(), sign.fault()};
    if (!listens && !sign.fault()) {
      entry.start.fault = FirmwareFault{.kind = FirmwareFault::Kind::kMute,
                                        .whereabouts = firmware_unit(bench, 0).whereabouts()};
    }
  });
  return entry.start;
}

const BootedFirmware::Start& BootedFirmware::start_for(const SignSpec& sign) {
  if (!is_marquee() && (!sign.address || fresh_.fault)) return fresh_;
  std::unique_lock lock(mutex_);
  Entry& entry = starts_[{sign.address, sign.global_address, sign.boards, sign.sag}];
  lock.unlock();
  std::call_once(entry.is_made, [&] { entry.start = make_start(sign); });
  return entry.start;
}

BootedFirmware::Start BootedFirmware::make_start(SignSpec sign) const {
  const auto address = std::exchange(sign.address, std::nullopt);
  sign.firmware = firmware_;
  Bench bench({&sign, 1}, {.paced = true}, make_core);
  Handshake handshake(bench, 0);
  FirmwareUnit& unit = firmware_unit(bench, 0);
  if (address) {
    unit.restore(fresh_.snapshot);
    bench.advance_to(fresh_.snapshot.time);
    handshake.set_address(*address, sign.global_address);
  } else {
    bench.advance_to(dialect_of(sign.model.protocol).boot_time);
  }
  return {unit.snapshot(), handshake.fault() ? handshake.fault() : wrong_factory_speed(unit)};
}

}  // namespace signrig::conformance
