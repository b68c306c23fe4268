#include "emulator/bench/bench.h"

#include <algorithm>
#include <array>
#include <deque>
#include <utility>

#include "emulator/bench/wire.h"
#include "emulator/hazards/busy_board.h"
#include "emulator/hazards/line_noise.h"
#include "emulator/hazards/mistuned_uart.h"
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
    LineNoise command_noise;
    LineNoise reply_noise;
    SenderId reader = 0;
    std::optional<Baud> reading_speed;
    MistunedUart reader_uart;
  };

  struct Slot final : UnitOutputs {
    Slot(State& its_bench, const SignSpec& its_spec)
        : bench(its_bench), index(bench.slots.size()), spec(its_spec), unit(make_unit(spec)) {}

    void transmit(Link link, ByteView bytes, Baud speed) override {
      if (bench.options.paced) board.transmit(link, bytes.size(), speed, bench.now);
      if (link == Link::kUsb && std::exchange(just_booted, false) && bench.has(Hazard::kReset)) {
        transmit(link, bench.cable(Connector::usb(index)).reply_noise.boot_noise(), speed);
      }
      bench.queue_reply(connector(link),
                        {{bytes.begin(), bytes.end()}, speed, last_sender(link), index});
    }
    void eeprom_written() override {
      for (BenchListener* listener : bench.listeners) listener->on_eeprom_written(index);
    }
    void firmware_fault(const std::string& report) override {
      for (BenchListener* listener : bench.listeners) listener->on_firmware_fault(index, report);
    }
    Connector connector(Link link) const {
      return link == Link::kUsb ? Connector::usb(index) : Connector::bus();
    }
    SenderId& last_sender(Link link) { return last_senders[static_cast<std::size_t>(link)]; }

    State& bench;
    std::size_t index;
    SignSpec spec;
    std::unique_ptr<Unit> unit;
    bool powered = false;
    std::array<SenderId, 2> last_senders{};

    BusyBoard board{bench.options.hazards, *unit, spec.model.device};
    std::array<MistunedUart, 2> mistuned;  // By link.
    // Closing a real port waits for its bytes to leave, so a restart does too.
    std::optional<Time> opened_at;
    std::size_t bytes_before_restart = 0;
    bool just_booted = false;
  };

  State(std::span<const SignSpec> signs, BenchOptions its_options) : options(its_options) {
    // A real UART can't take bytes faster than its line brings them.
    add_cable(Connector::bus(), options.paced || any_image(signs));
    for (const SignSpec& spec : signs) {
      add_cable(Connector::usb(slots.size()), options.paced || spec.image);
      slots.push_back(std::make_unique<Slot>(*this, spec));
    }
  }

  bool has(Hazard hazard) const { return options.hazards.on.has(hazard); }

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
      keep_sooner(soonest, slot->board.next_event());
    }
    return soonest;
  }

  // Signs move first, so that a query sees all that is due at its instant.
  void step_to(Time time) {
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

  void set_power(Slot& slot, bool on) {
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

  void restart_if_due(Slot& slot, std::size_t bytes_arrived) {
    if (!slot.opened_at) return;
    slot.bytes_before_restart -= std::min(slot.bytes_before_restart, bytes_arrived);
    if (slot.bytes_before_restart > 0) return;
    const Time opened_at = *std::exchange(slot.opened_at, std::nullopt);
    if (!slot.powered) return;
    set_power(slot, false);
    set_power(slot, true);
    slot.board.boot(opened_at);
    slot.just_booted = true;
    report(Connector::usb(slot.index), Mishap::kRestarted);
  }

  void feed_firmware(Slot& slot) {
    while (const auto next = slot.board.take(now)) run(slot, *next);
  }

  BenchOptions options;
  std::vector<std::unique_ptr<Slot>> slots;
  std::deque<Cable> cables;  // The bus, then each sign's USB.
  std::vector<BenchListener*> listeners;
  Time now{};

 private:
  void add_cable(Connector at, bool paced) {
    const Wire wire(paced);
    const std::size_t line = 2 * cables.size();
    cables.push_back({at, wire, wire, {options.hazards, line}, {options.hazards, line + 1}});
  }

  void report(Connector at, Mishap mishap, std::size_t times = 1) {
    for (BenchListener* listener : listeners) {
      for (std::size_t i = 0; i < times; ++i) listener->on_mishap(at, mishap);
    }
  }

  Bytes add_noise(Connector at, LineNoise& noise, ByteView bytes, Mishap mishap) {
    LineNoise::Spoiled spoiled = noise.spoil(bytes);
    report(at, mishap, spoiled.strikes);
    return std::move(spoiled.bytes);
  }

  static void run(Slot& slot, const BusyBoard::Received& received) {
    slot.last_sender(received.link) = received.sender;
    slot.unit->receive(received.link, received.byte, received.speed);
  }

  void receive(Slot& slot, const BusyBoard::Received& received) {
    if (options.hazards.on.empty()) return run(slot, received);
    if (const auto mishap = slot.board.receive(received, now)) {
      report(slot.connector(received.link), *mishap);
    }
    feed_firmware(slot);
  }

  bool is_due(const Wire& wire) const { return wire.backlog() > 0 && *wire.next_arrival() <= now; }

  void deliver_to_signs(Cable& from) {
    const Wire::Delivery& delivery = from.to_signs.front();
    const ByteView bytes = from.to_signs.arriving();
    const Link link = from.connector.link;
    Bytes noisy;
    if (has(Hazard::kNoise)) {
      noisy = add_noise(from.connector, from.command_noise, bytes, Mishap::kNoiseOnCommand);
    }
    const ByteView on_line = noisy.empty() ? bytes : noisy;
    std::size_t following = from.to_signs.backlog() - bytes.size() + on_line.size();
    for (const std::uint8_t byte : on_line) {
      --following;
      for (const auto& slot : slots_on(from.connector)) {
        if (slot->powered) deliver_byte(*slot, link, byte, delivery, following > 0);
      }
    }
    for (BenchListener* listener : listeners) {
      listener->on_wire(from.connector, bytes, delivery.speed,
                        from.to_signs.backlog() > bytes.size());
      listener->on_arrival(from.connector, bytes, delivery.sender);
      if (has(link == Link::kBus ? Hazard::kEcho : Hazard::kUsbEcho)) {
        listener->on_echo(from.connector, on_line, delivery.sender);
      }
    }
    from.to_signs.pop(bytes.size(), line_speed(from.connector));
    if (link == Link::kUsb) restart_if_due(*slots[from.connector.sign], bytes.size());
  }

  void deliver_byte(Slot& slot, Link link, std::uint8_t byte, const Wire::Delivery& delivery,
                    bool more_follow) {
    const auto expected = slot.unit->speed(link);
    if (!expected) {
      // An image that has just restarted hasn't opened its UART yet.
      if (link == Link::kUsb && slot.board.is_booting(now))
        report(slot.connector(link), Mishap::kLostInBoot);
      return;
    }
    if (delivery.speed && !slot.unit->listens_at(link, *delivery.speed)) {
      for (BenchListener* listener : listeners) {
        listener->on_wrong_speed(slot.index, link, byte, *delivery.speed, *expected);
      }
      if (has(Hazard::kSpeed)) {
        MistunedUart& uart = slot.mistuned[static_cast<std::size_t>(link)];
        for (const std::uint8_t heard :
             uart.hear({&byte, 1}, *delivery.speed, *expected, more_follow)) {
          receive(slot, {link, heard, expected, delivery.sender});
        }
        return;
      }
      if (!options.forgive_wrong_speed) return;
    }
    receive(slot, {link, byte, delivery.speed, delivery.sender});
  }

  void deliver_reply(Cable& from) {
    const Wire::Delivery& reply = from.from_signs.front();
    const ByteView bytes = from.from_signs.arriving();
    const std::optional<Bytes> spoiled = spoil_reply(from);
    const ByteView read = spoiled ? *spoiled : bytes;
    for (BenchListener* listener : listeners) {
      if (!read.empty()) listener->on_reply(from.connector, read, *reply.speed, reply.sender);
    }
    if (from.connector.link == Link::kBus) overhear(bytes, *reply.speed, reply.speaker);
    from.from_signs.pop(bytes.size(), kIdleLineSpeed);
  }

  // What its reader makes of the arriving part of a reply, if a hazard has a say in that.
  std::optional<Bytes> spoil_reply(Cable& from) {
    const Wire::Delivery& reply = from.from_signs.front();
    const ByteView bytes = from.from_signs.arriving();
    std::optional<Bytes> spoiled;
    if (has(Hazard::kNoise)) {
      spoiled = add_noise(from.connector, from.reply_noise, bytes, Mishap::kNoiseOnReply);
    }
    if (has(Hazard::kSpeed) && reply.sender == from.reader && from.reading_speed &&
        !speeds_match(*reply.speed, *from.reading_speed)) {
      report(from.connector, Mishap::kReplyMisread, bytes.size());
      spoiled = from.reader_uart.hear(spoiled ? *spoiled : bytes, *reply.speed, *from.reading_speed,
                                      from.from_signs.backlog() > bytes.size());
    }
    return spoiled;
  }

  // On the bus, signs hear each other's replies. A reply that is not meant for them is no mistake
  // of a sender's, so its speed goes unreported.
  void overhear(ByteView bytes, Baud speed, std::size_t speaker) {
    for (const auto& slot : slots) {
      Unit& unit = *slot->unit;
      if (slot->index == speaker || !slot->powered || !unit.speed(Link::kBus) ||
          !unit.listens_at(Link::kBus, speed))
        continue;
      for (const std::uint8_t byte : bytes) {
        receive(*slot, {Link::kBus, byte, speed, slot->last_sender(Link::kBus)});
      }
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
    slot->board.hang_up(from.link, sender);
  }
}

std::size_t Bench::backlog(Connector to) const {
  std::size_t buffered = 0;
  for (const auto& slot : state_->slots_on(to)) {
    buffered = std::max(buffered, slot->board.waiting(to.link));
  }
  return state_->cable(to).to_signs.backlog() + buffered;
}

HazardSet Bench::hazards() const {
  return state_->options.hazards.on;
}

void Bench::set_hazards(HazardSet hazards) {
  state_->options.hazards.on = hazards;
  for (const auto& slot : state_->slots) state_->feed_firmware(*slot);
}

void Bench::plug_in(Connector at) {
  if (at.link != Link::kUsb || !state_->has(Hazard::kReset)) return;
  State::Slot& slot = *state_->slots.at(at.sign);
  if (!slot.opened_at) slot.bytes_before_restart = state_->cable(at).to_signs.backlog();
  slot.opened_at = now();
  state_->restart_if_due(slot, 0);
}

void Bench::set_reading_speed(Connector at, SenderId reader, Baud speed) {
  state_->cable(at).reader = reader;
  state_->cable(at).reading_speed = speed > 0 ? std::optional(speed) : std::nullopt;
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
  if (powered(sign) == on) return;
  state_->set_power(*state_->slots.at(sign), on);
  for (BenchListener* listener : state_->listeners) listener->on_power(sign, on);
}

}  // namespace signrig
