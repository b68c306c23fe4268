// Identifies an image or a sketch, on a bench of its own.
#pragma once

#include <memory>
#include <optional>

#include "emulator/capture/identify/identity.h"
#include "emulator/capture/model_set.h"
#include "emulator/devices/boards/firmware_unit.h"

namespace signrig {

struct IdentifiedFirmware {
  Identity identity;
  // A sign that runs it, with all that was learnt.
  SignSpec spec;
  // That sign once it listens, or has had its time to. Not of a marquee.
  FirmwareUnit::Snapshot snapshot = {};
  // What went wrong on the way there, though it was asked nothing.
  std::optional<FirmwareFault> boot_fault = {};
  // The same when it was asked, and where it was when it didn't answer, if that is known.
  std::optional<FirmwareFault> query_fault = {};
  std::optional<Whereabouts> whereabouts = {};
  // How long it takes to start on a reply.
  Time latency{};
};

// What `choice` names is taken as it is. Firmware that doesn't answer as a sign is taken for the
// first model that its board and `choice` allow.
IdentifiedFirmware identify_firmware(const std::shared_ptr<const Firmware>& firmware,
                                     ModelChoice choice);

}  // namespace signrig
