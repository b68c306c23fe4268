// Reads and writes a list of known failures.
#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "conformance/firmware/baselines/sighting.h"
#include "conformance/firmware/suite/suite.h"

namespace signrig::conformance {

// Accepts any failure of a rule.
struct KnownFailure {
  std::string rule;  // Or a pattern, as for --rule.
  std::string reason;
  std::vector<Model> models;  // That it holds for.
  Location where;
  std::string step = {};  // If it stands for a KnownStep in a report: which, and of what capture.
};

// Accepts one failure at one step of a capture.
struct KnownStep {
  std::string capture;  // As reports name it.
  std::vector<Model> models;
  std::string reason;
  Sighting sighting;
  Location where;
};

struct KnownFile {
  std::vector<KnownFailure> rules;
  std::vector<KnownStep> steps;
  std::uint64_t format = 1;  // At its end.
};

constexpr std::uint64_t kKnownFormat = 2;

// Reads every line before it gives up, so that its Error lists all the bad ones.
KnownFile read_known_file(const std::filesystem::path& file, const Suite& suite);

// The lines that list these failures of one capture.
std::string known_steps_text(const std::string& capture, Model model, const std::string& reason,
                             std::span<const Sighting> sightings);

// With both devices and protocols named, one of each must fit.
std::vector<Model> models_named(std::string_view names);

}  // namespace signrig::conformance
