// A sign on a serial port, in real time.
#pragma once

#include <optional>
#include <string>

#include "conformance/targets/needs.h"
#include "conformance/targets/port/board.h"

namespace signrig::conformance {

struct PortOptions {
  std::string usb_path;
  std::string bus_path;  // Empty if there is no adapter.
  Model model;
  Baud speed = kFactorySpeed;
  bool allow_config = false;
  bool is_ours = false;
  Duration tolerance{40};
  Duration boot_time{30'000};
};

class PortTarget : public Target {
 public:
  // Returns once the sign answers.
  explicit PortTarget(PortOptions options);

  std::string name() const override { return options_.usb_path; }
  Timing timing() const override { return board_.timing(); }
  std::optional<std::string> refusal(const Capture& capture) const override;

  void begin(const Capture& capture) override;
  void distrust() override { is_in_step_ = false; }
  void finish() override;

  Time now() const override;
  void wait_until(Time time) override;

  Time send(Connector to, ByteView bytes) override;
  Bytes receive(Connector from, Time deadline) override;
  Baud speed(Connector at) const override;
  void set_speed(Connector at, Baud speed) override;
  Time wire_time(Connector at, std::size_t bytes) const override;

 private:
  // Nothing if the board's own will do.
  std::optional<Settings> settings_for(const Capture& capture) const;
  std::optional<std::string> reason_to_skip(Need need) const;
  void recover();
  // Null for a bus without an adapter.
  Wire* wire_at(Connector at);
  const Wire& wire_or_usb(Connector at) const;

  PortOptions options_;
  Wire usb_;
  std::optional<Wire> bus_;
  Board board_;
  std::optional<Settings> own_settings_;
  bool is_in_step_ = true;
  bool settings_in_doubt_ = false;
};

}  // namespace signrig::conformance
