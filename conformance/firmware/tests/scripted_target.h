// A target in virtual time whose replies, and whose delays, a test decides.
#pragma once

#include <algorithm>
#include <functional>
#include <utility>

#include "conformance/firmware/targets/target.h"
#include "emulator/capture/dialect.h"

namespace signrig::conformance {

class ScriptedTarget : public Target {
 public:
  // The reply to a query, given the time since the last command.
  std::function<std::string(Time)> answer;
  // How much too long a wait takes, given the number of the pass.
  std::function<Time(int)> oversleep = [](int) { return Time{}; };
  // How long a reply is held up on its way, given the number of the pass.
  std::function<Time(int)> hold_up = [](int) { return Time{}; };
  Time tolerance{};
  Time reply_time{};  // For the reply to Q.
  Time answer_delay{};
  int passes = 0;
  std::vector<std::pair<Baud, std::string>> sent;

  std::string name() const override { return "a script"; }
  Timing timing() const override { return {.tolerance = tolerance}; }
  std::optional<std::string> refusal(const Capture& /*capture*/) const override { return {}; }
  void begin(const Capture& /*capture*/) override {
    ++passes;
    pending_.clear();
  }
  Time host_lag() const override { return oversleep(passes); }
  Time now() const override { return now_; }
  void wait_until(Time time) override { now_ = std::max(now_, time) + oversleep(passes); }

  Time send(Connector /*to*/, ByteView bytes) override {
    const std::string_view text = as_text(bytes);
    sent.emplace_back(speed_, text);
    due_ = now_ + hold_up(passes);
    if (text != "?\4" && text != "Q\4") command_at_ = now_;
    if (text == "?\4") append(pending_, as_bytes(answer(now_ - command_at_)));
    if (text == "Q\4") {
      const std::string plane(128, '0');
      pending_ = to_bytes("QC=_55?$V1$R1$S1$M" + plane + "$" + plane + "$" + plane + "\n");
    }
    return now_;
  }

  // The first byte of a Q reply comes at once, and the rest after `reply_time`.
  Bytes receive(Connector /*from*/, Time deadline) override {
    now_ = std::max(now_, pending_.empty() ? deadline : std::min(due_, deadline));
    if (now_ < due_) return {};
    if (as_text(pending_).starts_with("QC")) {
      pending_.erase(pending_.begin());
      return {'Q'};
    }
    if (as_text(pending_).starts_with("L")) now_ += answer_delay;
    if (as_text(pending_).starts_with("C=")) now_ += reply_time;
    return std::exchange(pending_, {});
  }

  Baud speed(Connector /*at*/) const override { return speed_; }
  void set_speed(Connector at, Baud speed) override {
    if (at.link == Link::kUsb) speed_ = speed;
  }
  Time wire_time(Connector /*at*/, std::size_t /*bytes*/) const override { return {}; }

 private:
  Time now_{};
  Time command_at_{};
  Time due_{};
  Baud speed_ = kFactorySpeed;
  Bytes pending_;
};

}  // namespace signrig::conformance
