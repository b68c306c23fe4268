// Simulated signs and the wires to them. The bench has no clock: its owner says what time it is.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "emulator/bench/hazards.h"
#include "emulator/bench/sign_spec.h"
#include "emulator/bench/unit.h"

namespace signrig {

// Where a sender plugs in: one sign's USB port, or the bus that all share.
struct Connector {
  Link link = Link::kUsb;
  std::size_t sign = 0;  // Always 0 for the bus.

  static Connector usb(std::size_t sign) { return {Link::kUsb, sign}; }
  static Connector bus() { return {Link::kBus, 0}; }

  bool operator==(const Connector&) const = default;
};

// Whose bytes these are. A reply carries the mark of the last byte that its sign heard on that
// link.
using SenderId = std::uint64_t;
// The mark of a sender that has hung up.
constexpr SenderId kNobody = std::numeric_limits<SenderId>::max();

class BenchListener {
 public:
  // Bytes from a sender have crossed the wire, and the signs have heard them.
  virtual void on_arrival(Connector /*at*/, ByteView /*bytes*/, SenderId /*from*/) {}
  // The same bytes, for a recorder: told before on_arrival, with the speed that they were sent at.
  virtual void on_wire(Connector /*at*/, ByteView /*bytes*/, std::optional<Baud> /*speed*/,
                       bool /*more_follow*/) {}
  // Someone has switched a sign. A restart by the reset hazard is a hazard event instead.
  virtual void on_power(std::size_t /*sign*/, bool /*on*/) {}
  // Bytes from a sign have crossed the wire.
  virtual void on_reply(Connector /*from*/, ByteView /*bytes*/, Baud /*speed*/, SenderId /*to*/) {}
  // A byte reached a sign at a speed other than its own.
  virtual void on_wrong_speed(std::size_t /*sign*/, Link /*link*/, std::uint8_t /*byte*/,
                              Baud /*sent*/, Baud /*expected*/) {}
  // A sign was asked for more than its line can carry, and its queue is full.
  virtual void on_reply_dropped(Connector /*from*/) {}
  virtual void on_eeprom_written(std::size_t /*sign*/) {}
  // An image has crashed, restarted or set a baud rate that no sign has. The report is a sentence.
  virtual void on_firmware_fault(std::size_t /*sign*/, const FirmwareFault& /*fault*/) {}
  // A native core has dropped a command, at this byte.
  virtual void on_rejected(std::size_t /*sign*/, Link /*link*/, firmware::Fault /*fault*/,
                           std::uint8_t /*byte*/) {}
  // A hazard has struck. on_arrival gives bytes as they were sent, and on_reply as they were read.
  virtual void on_hazard_event(Connector /*at*/, HazardEvent /*hazard_event*/) {}
  // The adapter returns a sender's own bytes to it.
  virtual void on_echo(Connector /*at*/, ByteView /*bytes*/, SenderId /*to*/) {}

 protected:
  ~BenchListener() = default;
};

// Makes a sign that has no firmware from outside.
using CoreFactory = std::unique_ptr<Unit> (*)(const SignSpec&);

struct BenchOptions {
  // Each byte takes ten bit times on the wire. Otherwise bytes take no time, except on a wire to an
  // image.
  bool paced = false;
  // A sign understands bytes sent at the wrong speed, which a real one would not. A marquee still
  // doesn't: that its chips can be at different speeds is part of its protocol.
  bool forgive_wrong_speed = false;
  // The speed hazard overrides that.
  HazardOptions hazards;
};

class Bench {
 public:
  // The signs are powered and running, at time zero.
  Bench(std::span<const SignSpec> signs, BenchOptions options, CoreFactory make_core);
  Bench(const Bench&) = delete;
  Bench& operator=(const Bench&) = delete;
  ~Bench();

  // The listener must last until it is removed, and must not call advance_to, hang_up, plug_in or a
  // setter.
  void add_listener(BenchListener& listener);
  void remove_listener(BenchListener& listener);

  // Puts bytes on a wire, behind those already there. They arrive as time is advanced: unpaced, at
  // the next advance_to, even if that is to the same time. Without a speed they go at the sign's.
  void send(Connector to, ByteView bytes, std::optional<Baud> speed, SenderId sender = 0);
  // The sender has gone. What it sent still arrives, but no reply to it ever does.
  void hang_up(Connector from, SenderId sender);
  // How many bytes sent there have not reached the firmware yet.
  std::size_t backlog(Connector to) const;

  HazardSet hazards() const;
  void set_hazards(HazardSet hazards);
  // A sender has opened a port that nobody had open. It matters only to the reset hazard.
  void plug_in(Connector at);
  // The speed at which a sender reads its replies. It matters only to the speed hazard.
  void set_reading_speed(Connector at, SenderId reader, Baud speed);

  Time now() const;
  void advance_to(Time time);
  // When something next happens by itself: a byte arrives, or a sign changes.
  std::optional<Time> next_event() const;

  std::size_t size() const;
  const SignSpec& spec(std::size_t sign) const;
  Unit& unit(std::size_t sign);
  const Unit& unit(std::size_t sign) const;
  // The speed that the sign listens at there; for the bus, the first sign that listens.
  std::optional<Baud> speed(Connector at) const;

  bool powered(std::size_t sign) const;
  void set_power(std::size_t sign, bool on);

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace signrig
