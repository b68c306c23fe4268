// A sign that runs an image or a sketch behind a model of its board.
#pragma once

#include <any>
#include <memory>
#include <optional>
#include <vector>

#include "emulator/bench/bench.h"
#include "emulator/bench/sign_spec.h"
#include "emulator/bench/unit.h"
#include "emulator/devices/boards/film.h"
#include "emulator/devices/boards/serial_evidence.h"

namespace signrig {

class FirmwareUnit : public Unit {
 public:
  // All of a running sign. A unit of the same spec that has just been powered can carry on from it
  // once its bench has been advanced by `time`.
  struct Snapshot {
    Time time{};
    Bytes eeprom;
    std::any chips;
  };

  bool has_own_buffer() const override { return true; }

  // These bytes have just been put on its wire, behind any others that it was told of.
  virtual void foresee(Link /*link*/, ByteView /*bytes*/, Baud /*speed*/) {}
  enum class Stop { kAtEnd, kAtOutput, kAtNewline };
  // A promise that it will get only foreseen bytes, and not be looked at, before `until`, or before
  // the output that `stop` names. A unit for which each step is costly then takes just one.
  virtual void run_ahead(Time /*until*/, Stop /*stop*/) {}
  // Where nothing can be promised, such a unit may send copies of itself ahead while it is left
  // alone, to learn how long it will stay silent.
  virtual void allow_scouts() {}

  // What it runs from now on counts for no coverage, even if it crashes.
  virtual void stop_counting() {}
  virtual Snapshot snapshot() = 0;
  virtual void restore(const Snapshot& snapshot) = 0;

  virtual PinReadings read_pins() const { return {}; }
  // A unit for which each look is costly films itself instead, and then returns true.
  virtual bool start_filming() { return false; }
  virtual Film take_film() { return {}; }

  // How long a picture must have stood for appearance() to show nothing else.
  virtual Time persistence() const = 0;
  // Whether bytes have arrived that the firmware has yet to read.
  virtual bool has_unread_input() const { return false; }
  // What has been abnormal since the unit was made. It outlasts the power, and is in no snapshot.
  virtual std::vector<SerialProblem> serial_problems() const = 0;
  // Says that the firmware is not at this speed on the link, and where it is instead.
  virtual FirmwareFault speed_fault(Link link, Baud expected) const = 0;
  // For a firmware that doesn't answer. Nothing if it is unknown.
  virtual std::optional<Whereabouts> whereabouts() const { return std::nullopt; }

 protected:
  // An image can't say when it will next do something, so the bench looks this often.
  static constexpr Time kGlance = std::chrono::microseconds(500);
};

inline FirmwareUnit& firmware_unit(Bench& bench, std::size_t sign) {
  return dynamic_cast<FirmwareUnit&>(bench.unit(sign));
}

// Null unless the bench has just one sign, with firmware and power. Only such a one can be promised
// anything, since signs hear each other.
inline FirmwareUnit* lone_firmware_unit(Bench& bench) {
  const bool is_lone = bench.size() == 1 && bench.powered(0);
  return is_lone ? dynamic_cast<FirmwareUnit*>(&bench.unit(0)) : nullptr;
}

}  // namespace signrig
