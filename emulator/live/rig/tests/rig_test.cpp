#include "emulator/live/rig/rig.h"

#include "support/files.h"
#include "support/scratch_folder.h"
#include "support/tests/catch.h"

namespace signrig {
namespace {

Rig load_text(const ScratchFolder& folder, const std::string& text) {
  write_file(folder / "rig.toml", text);
  return load_rig(folder / "rig.toml");
}

TEST_CASE("every key is read, and paths count from the file's folder") {
  const ScratchFolder folder;
  write_file(folder / "mine.font", "");
  const Rig rig = load_text(folder, R"(format = 1
    state = "saved"
    bus = { link = "bus", port = "/adapter", baud = 19200 }
    sign = [
      { name = "Lobby", protocol = "FW2", address = 47, global = 3, usb = "a", fonts.2 = "mine.font" },
      { device = "briteblox", boards = 6, rows = 2, sag = true },
      { device = "busylight", address = 4, port = "/light", via = "usb" },
      { address = 5, physical = true },
    ])");
  CHECK(rig.state_folder == folder / "saved");
  CHECK(rig.bus_link == folder / "bus");
  CHECK(rig.bus_port.value().speed == 19200);
  REQUIRE(rig.signs.size() == 4);
  const SignSpec& lobby = rig.signs[0].spec;
  CHECK((lobby.name == "Lobby" && lobby.address == 47 && lobby.global_address == 3));
  CHECK(lobby.model == Model{Device::kReaderboardRgb, Protocol::kFw2});
  CHECK(lobby.fonts == FontFiles{{2, folder / "mine.font"}});
  CHECK(rig.signs[0].usb_link == folder / "a");
  const SignSpec& marquee = rig.signs[1].spec;
  CHECK((marquee.boards == 6 && marquee.rows == 2 && marquee.sag));
  CHECK((rig.signs[2].physical && rig.signs[2].via_usb &&
         rig.signs[2].port.value().path == "/light"));
  CHECK((rig.signs[3].physical && !rig.signs[3].port));
}

TEST_CASE("a sign is named after its address, or else its device") {
  const Rig rig =
      load_text({}, R"(sign = [{address = 9}, {device = "busylight"}, {name = "busylight"}])");
  CHECK(rig.signs[0].spec.name == "sign-9");
  CHECK(rig.signs[1].spec.name == "busylight-2");
}

TEST_CASE("a mistake is reported with its place and cause") {
  const auto [text, place, cause] = GENERATE(table<std::string, std::string, std::string>({
      {"[[sign]]\nname = lobby", "2:8", "value"},
      {"[[sign]]\n# caf\xE9", "2:6", "UTF-8"},
      {"[[sign]]\na.b.c.d.e.f.g.h.i.j.k.l.m.n.o.p.q = 1", "2", "at most 16 parts"},
      {"format = 2\nnovelty = 1", "1:10", "format 2"},
      {"", "1:1", "no sign"},
      {"[[signs]]", "1:3", "did you mean 'sign'"},
      {"[sign]", "1:1", "[[sign]]"},
      {"[[sign]]\n adress = 1", "2:2", "did you mean 'address'"},
      {"[bus]\nlnik = 'a'", "2:1", "did you mean 'link'"},
      {"[[sign]]\naddress = '1'", "2:11", "whole number"},
      {"[[sign]]\naddress = 64", "2:11", "0 to 63"},
      {"[[sign]]\naddress = 47", "2:11", "disables the bus"},
      {"[[sign]]\nprotocol = 'draft2'\naddress = 16", "3:11", "0 to 15"},
      {"[[sign]]\nglobal = 1", "2:10", "without an address"},
      {"[[sign]]\nname = '../up'", "2:8", "a name is"},
      {"[[sign]]\ndevice = 'busylihgt'", "2:10", "did you mean 'busylight'"},
      {"[[sign]]\ndevice = 'busylight'\nprotocol = 'draft1'", "3:12", "does not speak"},
      {"[[sign]]\nboards = 1", "2:10", "no use to a readerboard-rgb"},
      {"[[sign]]\ndevice = 'briteblox'\naddress = 1", "3:11", "no RS-485 bus"},
      {"[[sign]]\ndevice = 'briteblox'\nboards = 3\nrows = 2", "4:8", "equal rows"},
      {"[[sign]]\nfonts.0 = 'none.font'", "2:11", "no font file"},
      {"[[sign]]\nusb = 'no/link'", "2:7", "no folder"},
      {"[[sign]]\nbaud = 9600", "2:8", "without a port"},
      {"[[sign]]\nport = 'p'\nbaud = 9601", "3:8", "115200"},
      {"[[sign]]\nport = 'p'\nusb = 'u'", "3:7", "physical sign"},
      {"[[sign]]\naddress = 1\nphysical = true", "3:12", "a port in [bus]"},
      {"[[sign]]\nvia = 'bus'", "2:7", "needs an address"},
      {"bus.link = 'b'\n[[sign]]\ndevice = 'briteblox'", "1:12", "no emulated sign"},
      {"[[sign]]\naddress = 2\n[[sign]]\naddress = 2", "4:11", "duplicate address 2: line 2"},
      {"[[sign]]\nname = 'a'\n[[sign]]\nname = 'A'", "4:8", "duplicate name 'a': line 2"},
      {"bus.link = 'x'\n[[sign]]\nusb = './x'", "3:7", "line 1 has it too"},
      {"[[sign]]\naddress = 2\n[[sign]]\naddress = 15\nglobal = 3", "4:11",
       "global address of the sign at line 1"},
      {"sign = [{address = 1, protocol = 'draft1'},\n{address = 15, protocol = 'fw2'}]", "2:12",
       "replies for commands"},
  }));
  CHECK_THROWS_WITH(load_text({}, text), mentions("rig.toml:" + place + ": ") && mentions(cause));
}

}  // namespace
}  // namespace signrig
