// The devices and protocols that a capture, or one line of it, holds for.
#pragma once

#include <optional>
#include <set>
#include <vector>

#include "emulator/bench/models.h"
#include "support/byte_notation.h"

namespace signrig {

// What the command line asks for.
struct ModelChoice {
  std::optional<Device> device;
  std::optional<Protocol> protocol;

  bool admits(Model model) const {
    return model == Model{device.value_or(model.device), protocol.value_or(model.protocol)};
  }
};

// An empty set says nothing about its kind.
struct ModelSet {
  std::set<Device> devices;
  std::set<Protocol> protocols;

  void add_device(const Word& name);
  void add_protocol(const Word& name);
  void add_either(const Word& name);

  bool contains(Model model) const;
  // The models to run on. For a kind that the set is silent on, only the first that fits.
  std::vector<Model> models(const ModelChoice& choice) const;
};

Device device_named(const Word& name);
Protocol protocol_named(const Word& name);

}  // namespace signrig
