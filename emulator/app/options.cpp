#include "emulator/app/options.h"

#include <CLI/CLI.hpp>

#include "emulator/avr/firmware_image.h"
#include "emulator/rig/option_values.h"
#include "support/command_line.h"
#include "support/files.h"
#include "support/text.h"

namespace signrig {
namespace {

constexpr const char* kSignemuExamples = R"(Examples:
  signemu --usb /tmp/sign                       an RGB readerboard in a window
  printf 'T...Hello\033\004' > /tmp/sign        ... and some text on it
  signemu --headless --address 2 --state state  on the bus, keeping its settings
  signemu --rig office.toml --json 4000         several signs, behind the JSON gateway

It prints its ports' paths and then "ready". Ctrl-C or SIGTERM ends it with status 0.
'signcheck paths' says where the example rigs, the firmware images and the manual are.)";

// The options that describe a lone sign.
struct SignOptions {
  std::optional<std::string> device;
  std::optional<std::string> protocol;
  std::optional<std::string> image;
  std::optional<int> address;
  std::vector<std::string> fonts;
  RigSign plain;  // What needs no further reading.

  RigSign sign() const {
    RigSign sign = plain;
    SignSpec& spec = sign.spec;
    const auto its_device = device ? std::optional(parse_device(*device)) : std::nullopt;
    const auto its_protocol = protocol ? std::optional(parse_protocol(*protocol)) : std::nullopt;
    if (image) spec.image = load_image(*image);
    spec.model = image ? choose_model(*spec.image, its_device, its_protocol)
                       : choose_model(its_device, its_protocol);
    if (address) {
      check_address(spec.model, *address);
      spec.address = *address;
    }
    spec.fonts = parse_font_options(fonts);
    check_sign(spec);
    return sign;
  }
};

void add_rig(Rig rig, SignemuOptions& options) {
  EmulatorSetup& setup = options.setup;
  for (const RigSign& sign : rig.signs) {
    if (!sign.physical) setup.signs.push_back({sign.spec, sign.usb_link});
  }
  if (setup.bus_link.empty()) setup.bus_link = rig.bus_link;
  if (setup.state_folder.empty()) setup.state_folder = rig.state_folder;
  options.rig = std::move(rig);

  if (!setup.signs.empty()) return;
  if (!options.json) throw Error("the rig has only physical signs, and those need --json");
  if (!options.screenshot.empty()) throw Error("the rig has no emulated sign for a --screenshot");
  options.front_end = FrontEnd::kNone;
}

}  // namespace

std::optional<SignemuOptions> parse_signemu_options(int argc, char** argv) {
  CLI::App app("Emulates serial LED signs behind virtual serial ports.", "signemu");
  app.footer(kSignemuExamples);
  app.set_version_flag("--version", "signemu " SIGNRIG_VERSION);

  SignemuOptions options;
  SignOptions lone;
  HazardArguments hazards;
  std::optional<std::string> rig_file;
  std::optional<std::string> json;
  bool headless = false;
  bool terminal = false;
  bool unpaced = false;
  const auto option = [&](const char* name, auto& value, const char* type,
                          const std::string& help) {
    return app.add_option(name, value, help)->type_name(type);
  };
  option("--device", lone.device, "NAME", list_of(device_names()) + "; the first by default");
  option("--protocol", lone.protocol, "NAME", list_of(protocol_names()) + "; draft3 by default");
  option("--image", lone.image, "FILE", "Run this .hex or .elf on a simulated AVR");
  option("--address", lone.address, "N", "Start with the bus enabled at N, global address 15");
  option("--font", lone.fonts, "N=FILE", "Use a .font file as font 0, 1 or 2")
      ->allow_extra_args(false);
  option("--boards", lone.plain.spec.boards, "N", "How many boards a marquee has, 1 to 64");
  option("--rows", lone.plain.spec.rows, "N", "How many rows they stand in");
  app.add_flag("--sag", lone.plain.spec.sag, "Auto-addressing is off by one, as on a real chain");
  option("--usb", lone.plain.usb_link, "LINK", "Where to put the link to the USB port");
  option("--rig", rig_file, "FILE.toml", "Several signs, as a rig file gives them");
  option("--json", json, "[HOST:]PORT",
         "Take JSON messages on this TCP port, on 127.0.0.1 by default");
  option("--bus", options.setup.bus_link, "LINK", "Where to put the link to the RS-485 bus");
  option("--state", options.setup.state_folder, "DIR", "Keep each sign's EEPROM in this folder");
  option("--screenshot", options.screenshot, "FILE.png", "On exit, save a picture of the signs");
  auto* headless_flag = app.add_flag("--headless", headless, "Show nothing");
  app.add_flag("--terminal", terminal, "Draw in the terminal, as when there is no display")
      ->excludes(headless_flag);
  app.add_flag("--no-pacing", unpaced,
               "Let bytes take no time on the wire, unless it leads to an image");
  option("--hazards", hazards.names, "[LIST]",
         "Be an unkind board, with any of " + list_of(hazard_names(), "and"))
      ->expected(0, 1)
      ->default_str("all");
  option("--boot-time", hazards.boot_time, "DURATION", "How long a reset lasts; 2s by default");
  option("--noise-rate", hazards.plain.noise_rate, "SHARE",
         "How many of the bytes noise strikes; 0.001 by default");
  option("--seed", hazards.seed, "N", "Which noise; 1 by default");
  app.add_flag("--demo", options.demo, "Start with a short demo, sent through the port");
  if (!parse_command_line(app, argc, argv)) return std::nullopt;

  for (const char* name : {"--device", "--protocol", "--image", "--address", "--font", "--boards",
                           "--rows", "--sag", "--usb"}) {
    if (rig_file && app.count(name) > 0) {
      throw Error(std::string(name) + " is for a lone sign; with --rig, set it in the rig file");
    }
  }
  if (json) options.json = gateway::parse_listen_address(*json);
  options.setup.paced = !unpaced;
  options.setup.hazards = hazards.options();
  // The demo opens the port for each of its cues, and would do nothing but restart the sign.
  if (options.setup.hazards.on.has(Hazard::kReset)) options.demo = false;
  if (headless) options.front_end = FrontEnd::kNone;
  if (terminal) options.front_end = FrontEnd::kTerminal;
  add_rig(rig_file ? load_rig(*rig_file) : Rig{{lone.sign()}}, options);
  if (!options.screenshot.empty()) require_writable(options.screenshot);
  return options;
}

}  // namespace signrig
