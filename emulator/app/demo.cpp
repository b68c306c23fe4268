#include "emulator/app/demo.h"

#include <fcntl.h>

#include "firmware-core/protocol/dialect.h"
#include "support/unique_fd.h"

namespace signrig {
namespace {

using namespace std::chrono_literals;

// Colours and fonts are set inside the strings, so the sign's own stay as a client expects them.
std::vector<Demo::Cue> readerboard_show(const firmware::Dialect& dialect) {
  const std::string end = dialect.has(firmware::kTerminators) ? "\x04" : "";
  if (!dialect.has(firmware::kReaderboard)) return {{0ms, "F0123456$" + end}, {2800ms, "S0" + end}};

  const auto in_colours = [&](std::string_view text, std::string_view colours) {
    std::string string =
        "\x06"
        "1";
    for (std::size_t i = 0; i < text.size(); ++i) {
      if (dialect.has(firmware::kColours)) string += {'\x0B', colours[i % colours.size()]};
      string += text[i];
    }
    return string + "\x1B\x04@0\x04";
  };
  return {{0ms, "F0123456776543210$\x04T.^|" + in_colours("SignRig", "1326457")},
          {4500ms, "L07$\x04T.^^" + in_colours("Send bytes", "3")},
          {7000ms, "T.^v" + in_colours("  SignRig  ", "771326457")}};
}

}  // namespace

Demo::Demo(EventLoop& loop, const Emulator& emulator, const SignSpec& spec, std::size_t sign)
    : port_(*emulator.port(Connector::usb(sign))),
      cues_(readerboard_show(firmware::dialect_of(spec.model.device, spec.model.protocol))),
      alarm_(loop.make_alarm([this] { play_next(); })) {
  alarm_->ring_by(started_ + cues_.front().at);
}

void Demo::play_next() {
  if (port_.opens() > played_) return;
  const std::string& bytes = cues_[played_++].bytes;
  const UniqueFd port(::open(port_.path().c_str(), O_WRONLY | O_NOCTTY | O_NONBLOCK | O_CLOEXEC));
  const bool sent = port && ::write(port.get(), bytes.data(), bytes.size()) > 0;
  if (sent && played_ < cues_.size()) alarm_->ring_by(started_ + cues_[played_].at);
}

}  // namespace signrig
