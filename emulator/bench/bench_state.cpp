#include "emulator/bench/bench_state.h"

#include <algorithm>

namespace signrig {
namespace {

void keep_sooner(std::optional<Time>& soonest, const std::optional<Time>& time) {
  if (time && (!soonest || *time < *soonest)) soonest = *time;
}

}  // namespace

Bench::State::State(std::span<const SignSpec> signs, BenchOptions its_options,
                    CoreFactory make_core)
    : options(its_options) {
  // A real UART can't take bytes faster than its line brings them.
  add_cable(Connector::bus(), options.paced || any_firmware(signs));
  for (const SignSpec& spec : signs) {
    add_cable(Connector::usb(slots.size()), options.paced || spec.firmware);
    check_sign(spec);
    auto unit = spec.firmware ? spec.firmware->make_unit(spec) : make_core(spec);
    slots.push_back(std::make_unique<Slot>(*this, spec, std::move(unit)));
  }
}

std::optional<Baud> Bench::State::speed(Connector at) const {
  for (const auto& slot : slots_on(at)) {
    if (!slot->powered) continue;
    if (const auto baud = slot->unit->speed(at.link)) return baud;
  }
  return std::nullopt;
}

std::optional<Time> Bench::State::next_event() const {
  std::optional<Time> soonest;
  for (const Cable& each : cables) {
    keep_sooner(soonest, each.to_signs.next_arrival());
    keep_sooner(soonest, each.from_signs.next_arrival());
  }
  for (const auto& slot : slots) {
    if (slot->powered) keep_sooner(soonest, slot->unit->next_event());
    keep_sooner(soonest, slot->board.next_event());
  }
  return soonest;
}

void Bench::State::step_to(Time time) {
  now = std::max(now, time);
  for (const auto& slot : slots) {
    if (slot->powered) slot->unit->advance_to(now);
    feed_firmware(*slot);
  }
  for (Cable& each : cables) {
    if (is_due(each.to_signs)) deliver_to_signs(each);
    if (is_due(each.from_signs)) deliver_reply(each);
  }
}

void Bench::State::set_power(Slot& slot, bool on) {
  if (slot.powered == on) return;
  slot.powered = on;
  if (on) {
    slot.last_senders = {};
    slot.unit->power_on(now, slot);
  } else {
    slot.unit->power_off();
    slot.board.clear();
    cable(Connector::usb(slot.index)).from_signs.clear();
  }
}

void Bench::State::restart_if_due(Slot& slot, std::size_t bytes_arrived) {
  if (!slot.opened_at) return;
  slot.bytes_before_restart -= std::min(slot.bytes_before_restart, bytes_arrived);
  if (slot.bytes_before_restart > 0) return;
  const Time opened_at = *std::exchange(slot.opened_at, std::nullopt);
  if (!slot.powered) return;
  set_power(slot, false);
  set_power(slot, true);
  slot.board.boot(opened_at);
  slot.just_booted = true;
  report(Connector::usb(slot.index), HazardEvent::kRestarted);
}

void Bench::State::add_cable(Connector at, bool paced) {
  const Wire wire(paced);
  const std::size_t line = 2 * cables.size();
  cables.push_back({at, wire, wire, {options.hazards, line}, {options.hazards, line + 1}});
}

}  // namespace signrig
