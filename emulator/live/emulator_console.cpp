#include "emulator/live/emulator_console.h"

#include <algorithm>
#include <utility>

namespace signrig {
namespace {

constexpr SenderId kConsoleUser = kPortClient + 1;

// Faster than any screen, and well under the 50 ms of a strobe.
constexpr auto kUpdateInterval = std::chrono::milliseconds(8);

std::vector<Appearance> appearances_on(const Bench& bench) {
  std::vector<Appearance> all;
  all.reserve(bench.size());
  for (std::size_t sign = 0; sign < bench.size(); ++sign) {
    all.push_back(bench.unit(sign).appearance());
  }
  return all;
}

}  // namespace

EmulatorConsole::EmulatorConsole(EventLoop& loop, MessageLog& log, Emulator& emulator,
                                 bool follow_traffic)
    : loop_(loop), log_(log), emulator_(emulator) {
  update_alarm_ = loop_.make_alarm([this] { update(); });
  emulator_.on_progress([this] { plan_update(); });
  if (follow_traffic) {
    const auto show =
        [this, monitor = &monitor_.emplace(emulator_.bench(), traffic_)](const Message& message) {
          if (message.kind == Message::Kind::kWarning) monitor->warn(message.text);
          plan_update();
        };
    std::ranges::for_each(log_.latest(), show);
    log_.on_message(show);
  }
  update();
}

EmulatorConsole::~EmulatorConsole() {
  log_.on_message({});
  emulator_.on_progress({});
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

void EmulatorConsole::post(std::function<void(Bench&)> action) {
  loop_.post([this, action = std::move(action)] { emulator_.with_bench(action); });
}

void EmulatorConsole::send(Connector to, Bytes bytes) {
  post([to, bytes = std::move(bytes)](Bench& bench) {
    bench.send(to, bytes, std::nullopt, kConsoleUser);
  });
}

void EmulatorConsole::set_power(std::size_t sign, bool on) {
  post([sign, on](Bench& bench) { bench.set_power(sign, on); });
}

void EmulatorConsole::cycle_power(std::size_t sign) {
  set_power(sign, false);
  set_power(sign, true);
}

void EmulatorConsole::reset_to_factory(std::size_t sign) {
  loop_.post([this, sign] {
    emulator_.reset_to_factory(sign);
    if (monitor_) monitor_->note_factory_reset(sign);
  });
}

void EmulatorConsole::set_hazards(HazardSet hazards) {
  post([hazards](Bench& bench) { bench.set_hazards(hazards); });
}

void EmulatorConsole::set_pace(Pace pace) {
  loop_.post([this, pace] { emulator_.set_pace(pace); });
}

void EmulatorConsole::step() {
  loop_.post([this] {
    emulator_.set_pace({.paused = true, .speed = emulator_.pace().speed});
    const auto look = [this] {
      return std::pair(monitor_ ? monitor_->settled_rows() : 0, appearances_on(emulator_.bench()));
    };
    emulator_.step([&look, before = look()] { return look() != before; });
  });
}

void EmulatorConsole::inspect(std::size_t sign) {
  post([this, sign](Bench& /*bench*/) { inspected_ = sign; });
}

void EmulatorConsole::clear_traffic() {
  post([this](Bench& /*bench*/) {
    if (monitor_) monitor_->restart_history();
  });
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
                           .appearance = unit.appearance(),
                           .firmware_name = bench.spec(sign).firmware_name,
                           .led_letters = bench.spec(sign).led_letters});
  }
  if (const VirtualPort* bus = emulator_.port(Connector::bus())) scene.bus_path = bus->path();
  scene.messages.assign(log_.latest().begin(), log_.latest().end());
  scene.hazards = bench.hazards();
  scene.muted = muted_;
  if (monitor_) {
    monitor_->flush();
    scene.traffic_changes = traffic_.changes();
    scene.pace = emulator_.pace();
    if (scene.pace.paused) scene.paused_at = bench.now();
    scene.inspection = inspect_sign(bench, inspected_, monitor_->decoder(inspected_));
  }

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

}  // namespace signrig
