#include "conformance/targets/port/board_steward.h"

#include <fmt/core.h>

#include <algorithm>

#include "conformance/targets/needs.h"

namespace signrig::conformance {
namespace {

constexpr std::string_view kStoreSerial = "=#";
constexpr std::string_view kStoreDimmers = "=&";

bool sets_speed(const Step& candidate) {
  return std::holds_alternative<step::SetSpeed>(candidate.action);
}

}  // namespace

BoardSteward::BoardSteward(Wire& usb, const PortOptions& options)
    : options_(options),
      dialect_(dialect_of(options.model.protocol)),
      board_(usb, options.model, {.tolerance = options.tolerance}, options.boot_time),
      own_settings_(board_.settings()),
      own_extras_(board_.extras()) {}

std::optional<Settings> BoardSteward::settings_for(const Capture& capture) const {
  if (!dialect_.has(kHasSignQuery)) return std::nullopt;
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

bool BoardSteward::stores(const Capture& capture, std::string_view command) const {
  const auto sends_it = [&](Link link) {
    return as_text(bytes_sent(capture, link)).find(command) != std::string_view::npos;
  };
  return dialect_.has(kStoreCommands) && needs_of(capture).contains(Need::kEepromWrites) &&
         (sends_it(Link::kUsb) || sends_it(Link::kBus));
}

std::optional<std::string> BoardSteward::refusal(const Capture& capture) const {
  if (stores(capture, kStoreSerial) && !(own_extras_ && can_be_stored(own_extras_->serial))) {
    return "changes the serial number, and the sign's own could not be put back";
  }
  if (stores(capture, kStoreDimmers) && !own_extras_) {
    return "stores the dimmer levels, which the sign's Q reply does not give";
  }
  const auto wanted = settings_for(capture);
  if (!wanted) return std::nullopt;
  if (!own_settings_) return "depends on the settings, which the sign's Q reply does not give";
  if (decode_settings(encode_settings(*wanted, dialect_), dialect_) != wanted) {
    return "needs an address that = can't set, which a port never has";
  }
  if (wanted == own_settings_ || options_.allow_config) return std::nullopt;
  return std::string(kWritesEeprom);
}

void BoardSteward::recover() {
  if (!is_in_step_ || settings_in_doubt_) board_.resynchronise(settings_in_doubt_);
  is_in_step_ = true;
  settings_in_doubt_ = false;
}

void BoardSteward::begin(const Capture& capture) {
  recover();
  if (own_settings_ && options_.allow_config) {
    settings_in_doubt_ = true;  // In case this is interrupted.
    board_.apply(settings_for(capture).value_or(*own_settings_));
    if (own_extras_) board_.store_serial(own_extras_->serial);
  }
  settings_in_doubt_ = needs_of(capture).contains(Need::kEepromWrites);
  stored_dimmers_ = stored_dimmers_ || stores(capture, kStoreDimmers);
  board_.reset();
}

void BoardSteward::restore_settings() {
  const bool may_differ = settings_in_doubt_ || board_.settings() != own_settings_;
  if (!own_settings_ || !options_.allow_config || !may_differ) return;
  recover();
  board_.apply(*own_settings_);
}

void BoardSteward::restore_extras() {
  if (!own_extras_) return;
  recover();
  if (options_.allow_config) board_.store_serial(own_extras_->serial);
  // The last capture may have left a tune playing.
  board_.reset();
  board_.set_dimmers(own_extras_->dimmers, stored_dimmers_);
}

void BoardSteward::finish() {
  std::string undone = "settings";
  try {
    restore_settings();
    undone = "serial number and dimmer levels";
    restore_extras();
  } catch (const Error& error) {
    std::string remedy = own_settings_ && options_.allow_config
                             ? "=" + encode_settings(*own_settings_, dialect_)
                             : "";
    if (own_extras_) {
      if (!remedy.empty()) remedy += " " + serial_command(own_extras_->serial) + " ";
      remedy += dimmer_commands(own_extras_->dimmers, stored_dimmers_, " ");
    }
    throw Error(fmt::format("the sign's own {} were not put back ({}); to do so, send {}", undone,
                            error.what(), remedy));
  }
}

std::string BoardSteward::lasting_changes() const {
  if (!stored_dimmers_) return "";
  return "The sign's stored dimmer levels can't be read, so they are now the levels that it had "
         "when the run began.";
}

}  // namespace signrig::conformance
