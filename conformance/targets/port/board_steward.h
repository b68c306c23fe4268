// For a readerboard or a busylight: gives each capture its settings, and the board its own back.
#pragma once

#include "conformance/targets/port/board.h"
#include "conformance/targets/port/port_options.h"
#include "conformance/targets/port/steward.h"

namespace signrig::conformance {

class BoardSteward : public Steward {
 public:
  BoardSteward(Wire& usb, const PortOptions& options);

  Timing timing() const override { return board_.timing(); }
  Baud bus_speed() const override { return board_.settings().value_or(Settings{}).bus_speed; }
  std::optional<std::string> refusal(const Capture& capture) const override;

  void begin(const Capture& capture) override;
  void distrust() override { is_in_step_ = false; }
  void finish() override;
  std::string lasting_changes() const override;

 private:
  // Nothing if the board's own will do.
  std::optional<Settings> settings_for(const Capture& capture) const;
  // Whether it may send this one of the commands that store something other than the settings.
  bool stores(const Capture& capture, std::string_view command) const;
  void recover();
  void restore_settings();
  void restore_extras();

  const PortOptions& options_;
  const Dialect& dialect_;
  Board board_;
  std::optional<Settings> own_settings_;
  std::optional<Extras> own_extras_;
  bool is_in_step_ = true;
  bool settings_in_doubt_ = false;
  bool stored_dimmers_ = false;
};

}  // namespace signrig::conformance
