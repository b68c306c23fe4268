#include "conformance/firmware/targets/probe/probe.h"

#include <fmt/format.h>

#include <algorithm>

#include "conformance/firmware/replies/decode.h"
#include "conformance/firmware/targets/port/answers.h"
#include "conformance/firmware/targets/port/recovery_advice.h"
#include "conformance/firmware/targets/port/settings_backup.h"
#include "conformance/firmware/targets/port/wall_clock.h"
#include "conformance/firmware/targets/probe/plane_experiment.h"
#include "conformance/firmware/targets/probe/search.h"
#include "emulator/serial/port_errors.h"
#include "support/at_scope_exit.h"
#include "support/byte_notation.h"
#include "support/text.h"

namespace signrig::conformance {
namespace {

constexpr int kTriesForWellFormed = 3;

char model_letter(Device device) {
  constexpr std::string_view kLetters = "CMLB?";  // In the order of Device.
  return kLetters.at(static_cast<std::size_t>(device));
}

std::string speeds_of(const std::vector<ProbeMessage>& probe_messages, Family family) {
  std::vector<Baud> speeds;
  for (const ProbeMessage probe_message : probe_messages) {
    if (probe_message.family == family) speeds.push_back(probe_message.speed);
  }
  return fmt::format("{}", fmt::join(speeds, ", "));
}

// Narrows down the models of a sign that has answered.
class Identifier {
 public:
  Identifier(ProbeSession& session, const Contact& contact) : session_(session) {
    for (const Model model : all_models()) {
      if (model.device != Device::kBriteBlox) finding_.models.push_back(model);
    }
    finding_.speed = contact.probe_message.speed;
    session_.settle();
    leds_ = contact.answer;
    if (!narrow_by_form(leds_, Source::kLedQuery)) leds_ = ask_and_narrow(Source::kLedQuery);
    if (any([](Model model) { return dialect_of(model.protocol).has(kHasSignQuery); })) {
      read_sign_status();
    }
    if (contact.was_disturbed) clear_error_display();
  }

  // False if no reply had a sign's form or a sign's settings: many devices print an L and an F.
  bool is_sign() const { return had_right_form_ || stored_speed_.has_value(); }

  ProbeResult finish(const Expectation& expected) {
    const Baud speed = stored_speed_.value_or(expected.speed.value_or(kFactorySpeed));
    if (speed != kTouchSpeed || expected.touch == TouchSpeed::kNamed) follow_speed(speed);
    const Device device = finding_.models.front().device;
    if (is_readerboard(device) &&
        finding_.models ==
            std::vector<Model>{{device, Protocol::kDraft3}, {device, Protocol::kDraft2}}) {
      const auto protocol = try_second_plane(session_);
      narrow([protocol](Model model) { return model.protocol == protocol; });
    }
    return finding_;
  }

 private:
  bool any(const auto& fits) const { return std::ranges::any_of(finding_.models, fits); }

  // Evidence that fits no model is a fault for the captures to find, and rules out nothing.
  bool narrow(const auto& fits) {
    if (!any(fits)) return false;
    std::erase_if(finding_.models, [&fits](Model model) { return !fits(model); });
    return true;
  }

  bool narrow_by_form(const std::string& reply, Source query) {
    const bool fits = narrow([&](Model model) {
      return answers(dialect_of(model.protocol), query) &&
             !decode_reply(as_bytes(reply), query, model).fault;
    });
    had_right_form_ = had_right_form_ || fits;
    return fits;
  }

  // Noise may have spoilt a reply, so a malformed one is asked for again.
  std::string ask_and_narrow(Source query) {
    std::string reply;
    for (int attempt = 0; attempt < kTriesForWellFormed; ++attempt) {
      reply = session_.ask(query_letter(query)).value_or("");
      if (reply.empty() || narrow_by_form(reply, query)) break;
    }
    return reply;
  }

  void read_sign_status() {
    const std::string reply = ask_and_narrow(Source::kSignQuery);
    narrow([&](Model model) {
      return reply.starts_with(fmt::format("Q{}{}=", dialect_of(model.protocol).reply_version,
                                           model_letter(model.device)));
    });
    narrow([&](Model model) { return settings_in(reply, dialect_of(model.protocol)).has_value(); });
    const auto settings = settings_in(reply, dialect_of(finding_.models.front().protocol));
    if (!settings) return;
    stored_speed_ = settings->usb_speed;
    finding_.details = {
        {"hardware", text_after(reply, "$V")},
        {"firmware", text_after(reply, "$R")},
        {"serial", text_after(reply, "$S")},
        {"bus", settings->address
                    ? fmt::format("address {}, global address {}, {} baud", *settings->address,
                                  settings->global_address, settings->bus_speed)
                    : "off"}};
  }

  void clear_error_display() {
    const Model model = finding_.models.front();
    auto fields = decode_reply(as_bytes(leds_), Source::kLedQuery, model).observation.fields;
    const bool is_top_lit = fields["leds"].ends_with(std::to_string(led_letters(model).size() - 1));
    if (model.protocol != Protocol::kFw2 || !is_top_lit || fields["strober.sequence"] != "3 4") {
      return;
    }
    session_.command("X");
    finding_.remarks.emplace_back(
        "The search made the sign show an error, which is now cleared; its LEDs are off. With the "
        "right --baud they are left alone.");
  }

  // Native USB and ptys answer at any speed, so the stored one counts if it works.
  void follow_speed(Baud speed) {
    if (speed == finding_.speed) return;
    if (session_.probe_message({Family::kSign, speed}, std::chrono::seconds(1)))
      finding_.speed = speed;
  }

  ProbeSession& session_;
  ProbeResult finding_;
  std::string leds_;
  std::optional<Baud> stored_speed_;
  bool had_right_form_ = false;
};

Error no_sign(const Wire& line, const Contact& contact) {
  constexpr std::size_t kLongestQuote = 60;
  return Error(fmt::format(
      "the device on {} sent {}, but does not answer as a sign does, so it gets no commands; if it "
      "is one, run with --device and --protocol",
      line.path(), format_bytes(as_bytes(contact.answer.substr(0, kLongestQuote)))));
}

Error no_answer(const Wire& line, double seconds) {
  std::string advice = other_users_of(line.path());
  const bool is_free = advice.empty();
  if (is_free) advice = "check its power, its cable and --boot-time";
  if (!line.may_use(kTouchSpeed)) {
    advice += ". 1200 baud can erase an Arduino Due, and is tried only with --baud 1200";
  }
  if (is_free && BackupStore(line.path()).has_backups()) {
    advice += fmt::format(".\nA run on this port did not finish. {}", kRecoveryAdvice);
  }
  return Error(fmt::format("no sign answered on {} at any speed, in {:.0f} s; {}", line.path(),
                           seconds, advice));
}

ProbeResult marquee_found(const Contact& contact) {
  return {{{Device::kBriteBlox, Protocol::kBriteBlox}},
          contact.probe_message.speed,
          {{"firmware", contact.answer}},
          {"Asking a marquee for its version makes its other chips show their speed."}};
}

}  // namespace

std::vector<std::string> probe_plan(const Expectation& expected) {
  const std::vector<ProbeMessage> probe_messages = probe_messages_for(expected);
  std::vector<std::string> lines;
  const auto add = [&](Family family, std::string_view purpose) {
    const std::string speeds = speeds_of(probe_messages, family);
    lines.push_back(fmt::format("{}  {}", format_bytes(question_for(family)), purpose));
    lines.push_back(speeds.empty() ? "    only if nothing else is answered"
                                   : fmt::format("    at {} baud", speeds));
  };
  add(Family::kSign, "asks a sign for its LEDs");
  add(Family::kMarquee, "asks a marquee for its version");
  if (expected.speed) lines.emplace_back("Other speeds follow only if nothing answers.");
  lines.emplace_back(
      "A sign that answers gets Q. A one-colour readerboard gets I and @, which draw");
  lines.emplace_back("one column and put it back; fw2 gets X if the search made it show an error.");
  return lines;
}

ProbeResult probe(Wire& line, const Expectation& expected, Time boot_time,
                  const ShowStatus& status) {
  const AtScopeExit clear_status([&status] { status(""); });
  ProbeSession session(line);
  const Time start = wall_time();
  const auto seconds = [](Time time) { return std::chrono::duration<double>(time).count(); };
  const auto contact = search(session, expected, boot_time, [&](ProbeMessage probe_message) {
    status(fmt::format("Trying {} baud; {:.0f} s so far, and a board may take {:g} s to start",
                       probe_message.speed, seconds(wall_time() - start), seconds(boot_time)));
  });
  if (!contact) throw no_answer(line, seconds(wall_time() - start));
  if (contact->probe_message.family == Family::kMarquee) {
    sleep_until(wall_time() + kMarqueeDeafAfterAnswer);
    if (expected.family() != Family::kMarquee && session.hears_version_unasked()) {
      throw no_sign(line, *contact);
    }
    return marquee_found(*contact);
  }
  Identifier identifier(session, *contact);
  if (!identifier.is_sign() && !(expected.model.device && expected.model.protocol)) {
    throw no_sign(line, *contact);
  }
  ProbeResult finding = identifier.finish(expected);
  line.set_speed(finding.speed);
  session.settle();
  return finding;
}

std::string assumption_in(const ProbeResult& finding, Model chosen) {
  std::vector<std::string> others;
  for (const Model model : finding.models) {
    if (model != chosen) others.push_back(name_of(model));
  }
  if (others.empty()) return "";
  const std::vector<std::string_view> names(others.begin(), others.end());
  return fmt::format(
      "{} is assumed: {} would have answered alike. If so, give --device and --protocol.",
      name_of(chosen), list_of(names));
}

}  // namespace signrig::conformance
