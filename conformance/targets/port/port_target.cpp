#include "conformance/targets/port/port_target.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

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

bool sets_speed(const Step& candidate) {
  return std::holds_alternative<step::SetSpeed>(candidate.action);
}

}  // namespace

PortTarget::PortTarget(PortOptions options)
    : options_(std::move(options)),
      usb_(options_.usb_path, options_.speed, options_.tolerance),
      bus_(open_bus(options_)),
      board_(usb_, dialect_of(options_.model.protocol), {.tolerance = options_.tolerance},
             options_.boot_time),
      own_settings_(board_.settings()) {}

std::optional<Settings> PortTarget::settings_for(const Capture& capture) const {
  const SignSpec& sign = capture.signs.front();
  const Settings wanted{.address = sign.address, .global_address = sign.global_address};
  const std::set<Need> needs = needs_of(capture);
  if (needs.contains(Need::kEepromWrites) || std::ranges::any_of(capture.steps, sets_speed)) {
    return wanted;
  }
  if (!sign.address && !needs.contains(Need::kBus)) return std::nullopt;
  const bool has_address = own_settings_ && own_settings_->address == wanted.address &&
                           own_settings_->global_address == wanted.global_address;
  return has_address ? std::nullopt : std::optional(wanted);
}

std::optional<std::string> PortTarget::reason_to_skip(Need need) const {
  const auto unless = [](bool has_it, const char* reason) {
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
    case Need::kEepromWrites:
      return unless(options_.allow_config, "writes the EEPROM (--allow-config)");
  }
  return std::nullopt;
}

std::optional<std::string> PortTarget::refusal(const Capture& capture) const {
  const std::set<Need> needs = needs_of(capture);
  for (const Need need : needs) {
    if (auto reason = reason_to_skip(need)) return reason;
  }
  const auto wanted = settings_for(capture);
  if (!wanted) return std::nullopt;
  if (!own_settings_) return "depends on the settings, which the sign's Q reply does not give";
  const Dialect& dialect = dialect_of(options_.model.protocol);
  if (decode_settings(encode_settings(*wanted, dialect), dialect) != wanted) {
    return "needs an address that = can't set, which a port never has";
  }
  return wanted == own_settings_ ? std::nullopt : reason_to_skip(Need::kEepromWrites);
}

void PortTarget::recover() {
  if (!is_in_step_ || settings_in_doubt_) board_.resynchronise(settings_in_doubt_);
  is_in_step_ = true;
  settings_in_doubt_ = false;
}

void PortTarget::begin(const Capture& capture) {
  recover();
  if (own_settings_ && options_.allow_config) {
    settings_in_doubt_ = true;  // In case this is interrupted.
    board_.apply(settings_for(capture).value_or(*own_settings_));
  }
  settings_in_doubt_ = needs_of(capture).contains(Need::kEepromWrites);
  if (bus_) {
    bus_->set_paced(board_.is_paced());
    bus_->set_speed(board_.settings().value_or(Settings{}).bus_speed);
    bus_->drain({}, now());
  }
  board_.reset();
}

void PortTarget::finish() {
  hold_interrupts();
  const bool may_differ = settings_in_doubt_ || board_.settings() != own_settings_;
  if (!own_settings_ || !options_.allow_config || !may_differ) return;
  try {
    recover();
    board_.apply(*own_settings_);
  } catch (const Error& error) {
    throw Error(fmt::format("the sign's own settings were not put back ({}); to do so, send ={}",
                            error.what(),
                            encode_settings(*own_settings_, dialect_of(options_.model.protocol))));
  }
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
