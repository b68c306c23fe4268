// The firmware core on a bench, in virtual time. Each capture gets factory-fresh signs.
#pragma once

#include <memory>
#include <vector>

#include "conformance/firmware/targets/target.h"
#include "emulator/devices/boards/camera.h"
#include "emulator/devices/core/make_core.h"

namespace signrig::conformance {

class NativeTarget : public Target, private SimulatorAccess, private BenchListener {
 public:
  NativeTarget() = default;
  // With the signs of another build of the core.
  explicit NativeTarget(CoreFactory factory) : factory_(factory) {}

  std::string name() const override { return "the native core"; }
  Timing timing() const override { return {.is_virtual = true}; }
  SimulatorAccess* simulator() override { return this; }
  std::optional<std::string> refusal(const Capture& /*capture*/) const override { return {}; }

  void begin(const Capture& capture) override;
  std::string hint() const override { return hint_; }

  Time now() const override { return bench_->now(); }
  void wait_until(Time time) override;

  Time send(Connector to, ByteView bytes) override;
  Bytes receive(Connector from, Time deadline) override;
  Baud speed(Connector at) const override { return ends_[index_of(at)].speed; }
  void set_speed(Connector at, Baud speed) override { ends_[index_of(at)].speed = speed; }
  Time wire_time(Connector /*at*/, std::size_t /*bytes*/) const override { return {}; }

 private:
  // The sender's end of a wire.
  struct End {
    Baud speed;
    Bytes received;
    bool lacks_terminator = false;
  };

  static std::size_t index_of(Connector at) { return at.link == Link::kBus ? 0 : at.sign + 1; }

  Appearance look(std::size_t sign) override { return bench_->unit(sign).appearance(); }
  Bytes& eeprom(std::size_t sign) override { return bench_->unit(sign).eeprom(); }
  void set_power(std::size_t sign, bool on) override { bench_->set_power(sign, on); }
  std::optional<Baud> sign_speed(std::size_t sign, Link link) override {
    return bench_->powered(sign) ? bench_->unit(sign).speed(link) : std::nullopt;
  }
  void start_filming() override { camera_.emplace(*bench_); }
  Film take_film(std::size_t sign) override { return camera_->take_film(sign); }
  void on_reply(Connector from, ByteView bytes, Baud speed, SenderId to) override;
  void on_rejected(std::size_t sign, Link link, firmware::Fault fault, std::uint8_t byte) override;
  void look_for_slip(Connector to, ByteView bytes);

  CoreFactory factory_ = make_core;
  std::vector<End> ends_;
  std::unique_ptr<Bench> bench_;
  std::optional<Camera> camera_;
  std::string hint_;
};

}  // namespace signrig::conformance
