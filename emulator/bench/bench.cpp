#include "emulator/bench/bench.h"

#include <algorithm>
#include <array>
#include <deque>

#include "emulator/bench/wire.h"
#include "emulator/units/make_unit.h"

namespace signrig {
namespace {

constexpr std::size_t kMostQueuedReplyBytes = 65536;

// Paces a line that no sign listens on.
constexpr Baud kIdleLineSpeed = 9600;

void keep_sooner(std::optional<Time>& soonest, std::optional<Time> time) {
  if (time && (!soonest || *time < *soonest)) soonest = time;
}

}  // namespace

class Bench::State {
 public:
  struct Cable {
    Connector connector;
    Wire to_signs;
    Wire from_signs;
  };

  struct Slot final : UnitOutputs {
    Slot(State& its_bench, const SignSpec& its_spec)
        : bench(its_bench), index(bench.slots.size()), spec(its_spec), unit(make_unit(spec)) {}

    void transmit(Link link, ByteView bytes, Baud speed) override {
      bench.queue_reply(link == Link::kUsb ? Connector::usb(index) : Connector::bus(),
                        {{bytes.begin(), bytes.end()}, speed, last_sender(link), index});
    }
    void eeprom_written() override {
      for (BenchListener* listener : bench.listeners) listener->on_eeprom_written(index);
    }
    void firmware_fault(const std::string& report) override {
      for (BenchListener* listener : bench.listeners) listener->on_firmware_fault(index, report);
    }
    SenderId& last_sender(Link link) { return last_senders[static_cast<std::size_t>(link)]; }

    State& bench;
    std::size_t index;
    SignSpec spec;
    std::unique_ptr<Unit> unit;
    bool powered = false;
    std::array<SenderId, 2> last_senders{};
  };

  State(std::span<const SignSpec> signs, BenchOptions its_options) : options(its_options) {
    // A real UART can't take bytes faster than its line brings them.
    const Wire bus(options.paced || any_image(signs));
    cables.push_back({Connector::bus(), bus, bus});
    for (const SignSpec& spec : signs) {
      const Wire wire(options.paced || spec.image);
      cables.push_back({Connector::usb(slots.size()), wire, wire});
      slots.push_back(std::make_unique<Slot>(*this, spec));
    }
  }

  Cable& cable(Connector at) { return cables.at(at.link == Link::kBus ? 0 : at.sign + 1); }

  std::span<const std::unique_ptr<Slot>> slots_on(Connector at) const {
    return at.link == Link::kBus ? std::span(slots) : std::span(slots).subspan(at.sign, 1);
  }

  std::optional<Baud> speed(Connector at) const {
    for (const auto& slot : slots_on(at)) {
      if (!slot->powered) continue;
      if (const auto baud = slot->unit->speed(at.link)) return baud;
    }
    return std::nullopt;
  }

  Baud line_speed(Connector at) const { return speed(at).value_or(kIdleLineSpeed); }

  void queue_reply(Connector from, Wire::Delivery reply) {
    if (reply.sender == kNobody) return;
    Wire& wire = cable(from).from_signs;
    if (options.paced && wire.backlog() > kMostQueuedReplyBytes) {
      for (BenchListener* listener : listeners) listener->on_reply_dropped(from);
      return;
    }
    wire.push(std::move(reply), now, kIdleLineSpeed);
  }

  std::optional<Time> next_event() const {
    std::optional<Time> soonest;
    for (const Cable& each : cables) {
      keep_sooner(soonest, each.to_signs.next_arrival());
      keep_sooner(soonest, each.from_signs.next_arrival());
    }
    for (const auto& slot : slots) {
      if (slot->powered) keep_sooner(soonest, slot->unit->next_event());
    }
    return soonest;
  }

  // Signs move first, so that a query sees all that is due at its instant.
  void step_to(Time time) {
    now = std::max(now, time);
    for (const auto& slot : slots) {
      if (slot->powered) slot->unit->advance_to(now);
    }
    for (Cable& each : cables) {
      if (is_due(each.to_signs)) deliver_to_signs(each);
      if (is_due(each.from_signs)) deliver_reply(each);
    }
  }

  BenchOptions options;
  std::vector<std::unique_ptr<Slot>> slots;
  std::deque<Cable> cables;  // The bus, then each sign's USB.
  std::vector<BenchListener*> listeners;
  Time now{};

 private:
  bool is_due(const Wire& wire) const { return wire.backlog() > 0 && *wire.next_arrival() <= now; }

  void deliver_to_signs(Cable& from) {
    const Wire::Delivery& delivery = from.to_signs.front();
    const ByteView bytes = from.to_signs.arriving();
    for (const std::uint8_t byte : bytes) {
      for (const auto& slot : slots_on(from.connector)) {
        if (slot->powered) deliver_byte(*slot, from.connector.link, byte, delivery);
      }
    }
    for (BenchListener* listener : listeners) {
      listener->on_arrival(from.connector, bytes, delivery.sender);
    }
    from.to_signs.pop(bytes.size(), line_speed(from.connector));
  }

  void deliver_byte(Slot& slot, Link link, std::uint8_t byte, const Wire::Delivery& delivery) {
    const auto expected = slot.unit->speed(link);
    if (!expected) return;
    if (delivery.speed && !slot.unit->listens_at(link, *delivery.speed)) {
      for (BenchListener* listener : listeners) {
        listener->on_wrong_speed(slot.index, link, byte, *delivery.speed, *expected);
      }
      if (!options.forgive_wrong_speed) return;
    }
    slot.last_sender(link) = delivery.sender;
    slot.unit->receive(link, byte, delivery.speed);
  }

  void deliver_reply(Cable& from) {
    const Wire::Delivery& reply = from.from_signs.front();
    const ByteView bytes = from.from_signs.arriving();
    for (BenchListener* listener : listeners) {
      listener->on_reply(from.connector, bytes, *reply.speed, reply.sender);
    }
    if (from.connector.link == Link::kBus) overhear(bytes, *reply.speed, reply.speaker);
    from.from_signs.pop(bytes.size(), kIdleLineSpeed);
  }

  // On the bus, signs hear each other's replies. A reply that is not meant for them is no mistake
  // of a sender's, so its speed goes unreported.
  void overhear(ByteView bytes, Baud speed, std::size_t speaker) {
    for (const auto& slot : slots) {
      Unit& unit = *slot->unit;
      if (slot->index == speaker || !slot->powered || !unit.speed(Link::kBus) ||
          !unit.listens_at(Link::kBus, speed))
        continue;
      for (const std::uint8_t byte : bytes) unit.receive(Link::kBus, byte, speed);
    }
  }
};

Bench::Bench(std::span<const SignSpec> signs, BenchOptions options)
    : state_(std::make_unique<State>(signs, options)) {
  for (std::size_t sign = 0; sign < size(); ++sign) set_power(sign, true);
}

Bench::~Bench() = default;

void Bench::add_listener(BenchListener& listener) {
  state_->listeners.push_back(&listener);
}

void Bench::remove_listener(BenchListener& listener) {
  std::erase(state_->listeners, &listener);
}

void Bench::send(Connector to, ByteView bytes, std::optional<Baud> speed, SenderId sender) {
  state_->cable(to).to_signs.push({{bytes.begin(), bytes.end()}, speed, sender}, now(),
                                  state_->line_speed(to));
}

void Bench::hang_up(Connector from, SenderId sender) {
  state_->cable(from).to_signs.reassign(sender, kNobody);
  state_->cable(from).from_signs.discard(sender, now());
  for (const auto& slot : state_->slots_on(from)) {
    if (slot->last_sender(from.link) == sender) slot->last_sender(from.link) = kNobody;
  }
}

std::size_t Bench::backlog(Connector to) const {
  return state_->cable(to).to_signs.backlog();
}

Time Bench::now() const {
  return state_->now;
}

void Bench::advance_to(Time time) {
  for (;;) {
    const std::optional<Time> next = next_event();
    const bool due = next && *next <= std::max(time, now());
    if (!due && now() >= time) return;
    state_->step_to(due ? *next : time);
  }
}

std::optional<Time> Bench::next_event() const {
  return state_->next_event();
}

std::size_t Bench::size() const {
  return state_->slots.size();
}

const SignSpec& Bench::spec(std::size_t sign) const {
  return state_->slots.at(sign)->spec;
}

Unit& Bench::unit(std::size_t sign) {
  return *state_->slots.at(sign)->unit;
}

const Unit& Bench::unit(std::size_t sign) const {
  return *state_->slots.at(sign)->unit;
}

std::optional<Baud> Bench::speed(Connector at) const {
  return state_->speed(at);
}

bool Bench::powered(std::size_t sign) const {
  return state_->slots.at(sign)->powered;
}

void Bench::set_power(std::size_t sign, bool on) {
  State::Slot& slot = *state_->slots.at(sign);
  if (slot.powered == on) return;
  slot.powered = on;
  if (on) {
    slot.last_senders = {};
    slot.unit->power_on(now(), slot);
  } else {
    slot.unit->power_off();
    state_->cable(Connector::usb(sign)).from_signs.clear();
  }
}

}  // namespace signrig
