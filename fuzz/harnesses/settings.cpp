// Input: a kind of file, in the order of kSettingsReaders, and the file.
#include "conformance/firmware/baselines/baseline.h"
#include "conformance/firmware/baselines/known.h"
#include "conformance/firmware/suite/rule.h"
#include "emulator/devices/core/make_core.h"
#include "emulator/live/rig/rig.h"
#include "emulator/live/state_folder.h"
#include "fuzz/harnesses/harnesses.h"
#include "fuzz/harnesses/tools.h"
#include "support/text_encoding.h"

namespace signrig::fuzz {
namespace {

void read_rig_file(ByteView file) {
  if (may_leave_folder(decode_text(as_text(file)))) return;
  for (const RigSign& sign : load_rig(scratch_file("rig.toml", file)).signs) {
    require(sign.physical || accepts([&] { check_sign(sign.spec); }), "a rig's signs can be built");
  }
}

void read_rules_file(ByteView file) {
  conformance::read_rules(scratch_file("rules.toml", file));
}

void read_known_file(ByteView file) {
  conformance::Suite suite;
  for (const char* name : {"usb.terminator", "usb.errors", "text.font"}) {
    suite.catalogue[name] = {.name = name, .protocols = {Protocol::kDraft3, Protocol::kFw2}};
    suite.named_rules.insert(name);
  }
  conformance::KnownFailures(scratch_file("known.txt", file), suite).now_passing(suite, {});
}

void read_baseline_file(ByteView file) {
  conformance::read_baseline(scratch_file("baseline.json", file));
}

// The sign then starts from it.
void read_saved_state(ByteView file) {
  SignSpec spec{.model = take_one_of(all_models(), file)};
  const bool is_marquee = spec.model.device == Device::kBriteBlox;
  const auto path = scratch_file(is_marquee ? "sign.chips.eeprom" : "sign.eeprom", file);
  const StateFolder::Loaded loaded = StateFolder(path.parent_path()).load(spec);
  if (loaded.set_aside) std::filesystem::remove(*loaded.set_aside);

  spec.eeprom = loaded.eeprom;
  const auto unit = make_core(spec);
  KeptReplies replies;
  unit->power_on({}, replies);
  require(unit->speed(Link::kUsb).has_value(), "the sign listens, whatever its EEPROM holds");
  feed(*unit, Link::kUsb, "Q\4=*=\4");
  unit->advance_to(std::chrono::seconds(2));
  unit->appearance();
}

constexpr std::array kSettingsReaders{read_rig_file, read_rules_file, read_known_file,
                                      read_baseline_file, read_saved_state};

}  // namespace

void fuzz_settings(ByteView input) {
  const auto read = take_one_of(kSettingsReaders, input);
  accepts([&] { read(input); });
}

}  // namespace signrig::fuzz
