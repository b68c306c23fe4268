#include "conformance/targets/port/port_target.h"

#include <utility>

#include "conformance/targets/port/board_steward.h"
#include "conformance/targets/port/marquee_steward.h"
#include "conformance/targets/port/wall_clock.h"

namespace signrig::conformance {
namespace {

std::optional<Wire> open_bus(const PortOptions& options) {
  if (options.bus_path.empty()) return std::nullopt;
  Wire bus(options.bus_path, kFactorySpeed, options.tolerance);
  // No reply starts as a command does, so this is harmless on an adapter without an echo.
  bus.drop_echo();
  return bus;
}

std::unique_ptr<Steward> steward_for(Wire& usb, const PortOptions& options) {
  if (dialect_of(options.model.protocol).has(kChipCommands))
    return std::make_unique<MarqueeSteward>(usb, options);
  return std::make_unique<BoardSteward>(usb, options);
}

}  // namespace

PortTarget::PortTarget(PortOptions options)
    : options_(std::move(options)),
      usb_(options_.usb_path, options_.speed, options_.tolerance),
      bus_(open_bus(options_)),
      steward_(steward_for(usb_, options_)) {}

std::optional<std::string> PortTarget::reason_to_skip(Need need) const {
  const auto unless = [](bool has_it, std::string_view reason) {
    return has_it ? std::nullopt : std::optional<std::string>(reason);
  };
  switch (need) {
    case Need::kSeveralSigns: return "needs several signs, which a port never has";
    case Need::kEepromAccess: return "needs a fresh or open EEPROM, which a port never has";
    case Need::kSag: return "needs a chain that sags in a known way, which a port never has";
    case Need::kPower: return "needs a power switch, which a port never has";
    case Need::kSight: return "needs sight of the sign, which a port never has";
    case Need::kWrongSpeed:
      return unless(
          usb_.has_real_speed(),
          "needs a line where a wrong speed garbles, which a pty or native USB never has");
    case Need::kOurFirmware: return unless(options_.is_ours, "needs SignRig's firmware (--ours)");
    case Need::kBus: return unless(!options_.bus_path.empty(), "needs the bus (--bus)");
    case Need::kEepromWrites: return unless(options_.allow_config, kWritesEeprom);
  }
  return std::nullopt;
}

std::optional<std::string> PortTarget::refusal(const Capture& capture) const {
  const std::set<Need> needs = needs_of(capture);
  for (const Need need : needs) {
    if (auto reason = reason_to_skip(need)) return reason;
  }
  return steward_->refusal(capture);
}

void PortTarget::begin(const Capture& capture) {
  steward_->begin(capture);
  if (bus_) {
    bus_->set_paced(usb_.is_paced());
    bus_->set_speed(steward_->bus_speed());
    bus_->drain({}, now());
  }
}

void PortTarget::finish() {
  hold_interrupts();
  steward_->finish();
}

Time PortTarget::now() const {
  return wall_time();
}

void PortTarget::wait_until(Time time) {
  sleep_until(time);
}

Wire* PortTarget::wire_at(Connector at) {
  if (at.link == Link::kUsb) return &usb_;
  return bus_ ? &*bus_ : nullptr;
}

const Wire& PortTarget::wire_or_usb(Connector at) const {
  return at.link == Link::kBus && bus_ ? *bus_ : usb_;
}

Time PortTarget::send(Connector to, ByteView bytes) {
  // Steps happen in order, so these bytes must not overtake those on the other wire.
  if (bus_) {
    sleep_until((to.link == Link::kBus ? usb_ : *bus_).clear_at() + Time(options_.tolerance) / 4);
  }
  wire_at(to)->send(bytes);
  return wire_at(to)->clear_at();
}

Bytes PortTarget::receive(Connector from, Time deadline) {
  Wire* wire = wire_at(from);
  return wire != nullptr ? wire->receive(deadline) : Bytes{};
}

Baud PortTarget::speed(Connector at) const {
  return wire_or_usb(at).speed();
}

void PortTarget::set_speed(Connector at, Baud speed) {
  if (Wire* wire = wire_at(at)) wire->set_speed(speed);
}

Time PortTarget::wire_time(Connector at, std::size_t bytes) const {
  return wire_or_usb(at).wire_time(bytes);
}

}  // namespace signrig::conformance
