#include "emulator/devices/boards/instant_boot.h"

#include <utility>

#include "emulator/bench/forwarding_unit.h"
#include "emulator/devices/boards/firmware_unit.h"
#include "emulator/devices/boards/handshake.h"
#include "emulator/devices/core/make_core.h"

namespace signrig {
namespace {

constexpr Time kShortestSkippedBoot = std::chrono::seconds(1);

// Nothing if the boot is short, or goes wrong: the user should then see it as it happens.
std::optional<FirmwareUnit::Snapshot> after_long_boot(const SignSpec& spec) {
  if (!spec.ready_query) return std::nullopt;
  Bench bench({&spec, 1}, {.paced = true}, make_core);
  if (!Handshake(bench, 0).wait_until_listening() || bench.now() < kShortestSkippedBoot) {
    return std::nullopt;
  }
  return firmware_unit(bench, 0).snapshot();
}

class InstantBootUnit final : public ForwardingUnit {
 public:
  explicit InstantBootUnit(SignSpec spec) : spec_(std::move(spec)) {
    unit_ = spec_.firmware->make_unit(spec_);
    spec_.address.reset();  // It is in the EEPROM by now.
  }

  void power_on(Time now, UnitOutputs& outputs) override {
    if (spec_.eeprom != unit_->eeprom() || !has_booted_) {
      spec_.eeprom = unit_->eeprom();
      booted_ = after_long_boot(spec_);
      has_booted_ = true;
    }
    unit_->power_on(now - (booted_ ? booted_->time : Time{}), outputs);
    if (!booted_) return;
    dynamic_cast<FirmwareUnit&>(*unit_).restore(*booted_);
    if (booted_->eeprom != spec_.eeprom) outputs.eeprom_written();
  }

 private:
  SignSpec spec_;  // With the EEPROM of the last boot.
  bool has_booted_ = false;
  std::optional<FirmwareUnit::Snapshot> booted_;
};

class InstantBootFirmware final : public Firmware {
 public:
  explicit InstantBootFirmware(std::shared_ptr<const Firmware> firmware)
      : firmware_(std::move(firmware)) {}

  Kind kind() const override { return firmware_->kind(); }
  const std::filesystem::path& path() const override { return firmware_->path(); }
  Device usual_device() const override { return firmware_->usual_device(); }
  void check(Device device) const override { firmware_->check(device); }
  std::unique_ptr<Unit> make_unit(const SignSpec& spec) const override {
    SignSpec plain = spec;
    plain.firmware = firmware_;
    // A marquee's deaf time after power-on is part of its protocol.
    if (spec.model.device == Device::kBriteBlox) return firmware_->make_unit(plain);
    return std::make_unique<InstantBootUnit>(std::move(plain));
  }

 private:
  std::shared_ptr<const Firmware> firmware_;
};

}  // namespace

std::shared_ptr<const Firmware> with_instant_boot(std::shared_ptr<const Firmware> firmware) {
  return std::make_shared<InstantBootFirmware>(std::move(firmware));
}

}  // namespace signrig
