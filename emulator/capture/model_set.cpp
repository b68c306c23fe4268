#include "emulator/capture/model_set.h"

#include <algorithm>

#include "support/text.h"

namespace signrig {
namespace {

bool is_among(std::span<const std::string_view> names, const Word& word) {
  return std::ranges::find(names, to_lower(word.text)) != names.end();
}

}  // namespace

Device device_named(const Word& name) {
  if (is_among(device_names(), name)) return parse_device(name.text);
  throw Error(name.where, unknown_name("device", name.text, device_names()));
}

Protocol protocol_named(const Word& name) {
  if (is_among(protocol_names(), name)) return parse_protocol(name.text);
  throw Error(name.where, unknown_name("protocol", name.text, protocol_names()));
}

void ModelSet::add_device(const Word& name) {
  const std::string group = to_lower(name.text);
  if (group != "any" && group != "readerboard") {
    devices.insert(device_named(name));
    return;
  }
  for (const std::string_view device : device_names()) {
    if (group == "any" || device.starts_with(group)) devices.insert(parse_device(device));
  }
}

void ModelSet::add_protocol(const Word& name) {
  protocols.insert(protocol_named(name));
}

void ModelSet::add_either(const Word& name) {
  if (is_among(protocol_names(), name)) return add_protocol(name);
  std::vector<std::string_view> known{"readerboard", "any"};
  known.insert(known.end(), device_names().begin(), device_names().end());
  if (is_among(known, name)) return add_device(name);
  known.insert(known.end(), protocol_names().begin(), protocol_names().end());
  throw Error(name.where, unknown_name("device or protocol", name.text, known));
}

bool ModelSet::contains(Model model) const {
  return (devices.empty() || devices.contains(model.device)) &&
         (protocols.empty() || protocols.contains(model.protocol));
}

std::vector<Model> ModelSet::models(const ModelChoice& choice) const {
  std::vector<Model> chosen;
  for (const Model model : all_models()) {
    const Model asked{choice.device.value_or(model.device),
                      choice.protocol.value_or(model.protocol)};
    const auto stands_for_it = [&](Model earlier) {
      return (devices.empty() || earlier.device == model.device) &&
             (protocols.empty() || earlier.protocol == model.protocol);
    };
    if (model == asked && contains(model) && std::ranges::none_of(chosen, stands_for_it)) {
      chosen.push_back(model);
    }
  }
  return chosen;
}

}  // namespace signrig
