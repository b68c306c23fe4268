// Boils a film down to what an onlooker would remember of it.
#pragma once

#include "conformance/firmware/compare/traces/trace.h"
#include "emulator/capture/observation.h"
#include "emulator/devices/boards/film.h"

namespace signrig::conformance {

// Adds the holds and the averages to a trace whose stages are complete. `origin` is the start of
// the round on the film's clock.
void add_footage(Trace& trace, std::size_t sign, const Film& film, Time origin);

// Anything briefer is a step of a fade, or a scan that shows parts of two pictures.
Time shortest_hold(std::string_view gauge);

std::string joined_rows(const Picture& picture);
Picture split_rows(std::string_view rows);

}  // namespace signrig::conformance
