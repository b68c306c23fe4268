// The inside of a Bench. bench_state.cpp keeps its time and power, and delivery.cpp moves its
// bytes.
#pragma once

#include <array>
#include <deque>
#include <utility>

#include "emulator/bench/bench.h"
#include "emulator/bench/busy_board.h"
#include "emulator/bench/line_noise.h"
#include "emulator/bench/mistuned_uart.h"
#include "emulator/bench/wire.h"

namespace signrig {

// Paces a line that no sign listens on.
constexpr Baud kIdleLineSpeed = 9600;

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
    Slot(State& its_bench, const SignSpec& its_spec, std::unique_ptr<Unit> its_unit)
        : bench(its_bench), index(bench.slots.size()), spec(its_spec), unit(std::move(its_unit)) {}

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
    void firmware_fault(const FirmwareFault& fault) override {
      for (BenchListener* listener : bench.listeners) listener->on_firmware_fault(index, fault);
    }
    void command_rejected(Link link, firmware::Fault fault, std::uint8_t byte) override {
      for (BenchListener* listener : bench.listeners)
        listener->on_rejected(index, link, fault, byte);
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

  State(std::span<const SignSpec> signs, BenchOptions its_options, CoreFactory make_core);
  bool has(Hazard hazard) const { return options.hazards.on.has(hazard); }

  Cable& cable(Connector at) { return cables.at(at.link == Link::kBus ? 0 : at.sign + 1); }

  std::span<const std::unique_ptr<Slot>> slots_on(Connector at) const {
    return at.link == Link::kBus ? std::span(slots) : std::span(slots).subspan(at.sign, 1);
  }

  std::optional<Baud> speed(Connector at) const;
  Baud line_speed(Connector at) const { return speed(at).value_or(kIdleLineSpeed); }

  void queue_reply(Connector from, Wire::Delivery reply);
  std::optional<Time> next_event() const;

  // Signs move first, so that a query sees all that is due at its instant.
  void step_to(Time time);
  void set_power(Slot& slot, bool on);
  void restart_if_due(Slot& slot, std::size_t bytes_arrived);
  void feed_firmware(Slot& slot);

  BenchOptions options;
  std::vector<std::unique_ptr<Slot>> slots;
  std::deque<Cable> cables;  // The bus, then each sign's USB.
  std::vector<BenchListener*> listeners;
  Time now{};

 private:
  void add_cable(Connector at, bool paced);
  void report(Connector at, HazardEvent hazard_event, std::size_t times = 1);
  Bytes add_noise(Connector at, LineNoise& noise, ByteView bytes, HazardEvent hazard_event);
  static void run(Slot& slot, const BusyBoard::Received& received);
  void receive(Slot& slot, const BusyBoard::Received& received);
  bool is_due(const Wire& wire) const { return wire.backlog() > 0 && *wire.next_arrival() <= now; }

  void deliver_to_signs(Cable& from);
  void deliver_byte(Slot& slot, Link link, std::uint8_t byte, const Wire::Delivery& delivery,
                    bool more_follow);
  void deliver_reply(Cable& from);

  // What its reader makes of the arriving part of a reply, if a hazard has a say in that.
  std::optional<Bytes> spoil_reply(Cable& from);

  // On the bus, signs hear each other's replies. A reply that is not meant for them is no mistake
  // of a sender's, so its speed goes unreported.
  void overhear(ByteView bytes, Baud speed, std::size_t speaker);
};

}  // namespace signrig
