#include "emulator/live/emulator_console.h"

#include <utility>

#include "support/byte_notation.h"

namespace signrig {
namespace {

constexpr SenderId kConsoleUser = kPortClient + 1;

// Faster than any screen, and well under the 50 ms of a strobe.
constexpr auto kUpdateInterval = std::chrono::milliseconds(8);

// A reply without a line feed has ended after this long: several bytes at the slowest speed.
constexpr auto kQuietAfterReply = std::chrono::milliseconds(150);

}  // namespace

EmulatorConsole::EmulatorConsole(EventLoop& loop, MessageLog& log, Emulator& emulator)
    : loop_(loop), log_(log), emulator_(emulator) {
  update_alarm_ = loop_.make_alarm([this] { update(); });
  reply_alarm_ = loop_.make_alarm([this] { end_quiet_replies(); });
  emulator_.bench().add_listener(*this);
  emulator_.on_progress([this] { plan_update(); });
  update();
}

Scene EmulatorConsole::scene() {
  const std::scoped_lock lock(mutex_);
  woken_ = false;
  return scene_;
}

void EmulatorConsole::on_change(std::function<void()> wake) {
  const std::scoped_lock lock(mutex_);
  wake_ = std::move(wake);
  woken_ = false;
}

void EmulatorConsole::send(Connector to, Bytes bytes) {
  loop_.post([this, to, bytes = std::move(bytes)] {
    log_.add(Message::Kind::kSent, emulator_.port_name(to) + ": " + format_bytes(bytes));
    emulator_.with_bench([&](Bench& bench) { bench.send(to, bytes, std::nullopt, kConsoleUser); });
  });
}

void EmulatorConsole::set_power(std::size_t sign, bool on) {
  loop_.post(
      [this, sign, on] { emulator_.with_bench([&](Bench& bench) { bench.set_power(sign, on); }); });
}

void EmulatorConsole::set_hazards(HazardSet hazards) {
  loop_.post(
      [this, hazards] { emulator_.with_bench([&](Bench& bench) { bench.set_hazards(hazards); }); });
}

void EmulatorConsole::set_muted(bool muted) {
  loop_.post([this, muted] {
    muted_ = muted;
    update();
  });
}

void EmulatorConsole::finish() {
  Scene last = scene();
  last.finished = true;
  publish(std::move(last));
}

void EmulatorConsole::plan_update() {
  update_alarm_->ring_by(last_update_ + kUpdateInterval);
}

void EmulatorConsole::update() {
  last_update_ = EventLoop::Clock::now();
  const Bench& bench = emulator_.bench();
  Scene scene;
  for (std::size_t sign = 0; sign < bench.size(); ++sign) {
    const Unit& unit = bench.unit(sign);
    scene.signs.push_back({.name = bench.spec(sign).name,
                           .model = bench.spec(sign).model,
                           .usb_path = emulator_.port(Connector::usb(sign))->path(),
                           .usb_speed = unit.speed(Link::kUsb),
                           .bus_speed = unit.speed(Link::kBus),
                           .powered = bench.powered(sign),
                           .appearance = unit.appearance()});
  }
  if (const VirtualPort* bus = emulator_.port(Connector::bus())) scene.bus_path = bus->path();
  scene.messages.assign(log_.latest().begin(), log_.latest().end());
  scene.hazards = bench.hazards();
  scene.muted = muted_;

  std::vector<int> tones;
  for (const SignView& sign : scene.signs) tones.push_back(muted_ ? 0 : sign.appearance.tone_hertz);
  if (play_) play_(tones);
  publish(std::move(scene));
}

void EmulatorConsole::publish(Scene scene) {
  const std::scoped_lock lock(mutex_);
  if (scene == scene_) return;
  scene_ = std::move(scene);
  if (wake_ && !std::exchange(woken_, true)) wake_();
}

void EmulatorConsole::on_reply(Connector from, ByteView bytes, Baud /*speed*/, SenderId to) {
  if (to != kConsoleUser) return;
  Bytes& reply = partial_replies_[{from.link, from.sign}];
  for (const std::uint8_t byte : bytes) {
    reply.push_back(byte);
    if (byte == '\n') log_reply(from, reply);
  }
  last_reply_ = EventLoop::Clock::now();
  if (!reply.empty()) reply_alarm_->ring_by(last_reply_ + kQuietAfterReply);
}

void EmulatorConsole::log_reply(Connector from, Bytes& reply) {
  log_.add(Message::Kind::kReply, emulator_.port_name(from) + ": " + format_bytes(reply));
  reply.clear();
}

void EmulatorConsole::end_quiet_replies() {
  // If the emulator was kept waiting, more of a reply may be due.
  emulator_.with_bench([](Bench& /*bench*/) {});
  if (EventLoop::Clock::now() < last_reply_ + kQuietAfterReply) {
    reply_alarm_->ring_by(last_reply_ + kQuietAfterReply);
    return;
  }
  for (auto& [from, reply] : partial_replies_) {
    if (!reply.empty()) log_reply({from.first, from.second}, reply);
  }
  plan_update();
}

}  // namespace signrig
