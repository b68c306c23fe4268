// Shows a running emulator: in a window, in the terminal, or not at all.
#pragma once

#include <functional>

#include "emulator/app/options.h"
#include "emulator/live/console.h"

namespace signrig {

struct View {
  // Returns when the user closes it or the emulator has finished. Empty for no front end.
  std::function<void(Console&)> run;
  bool shows_warnings_in_terminal = false;
  bool shows_traffic = false;
};

// Falls back from the window to the terminal, saying why.
View open_view(FrontEnd wanted);

// Runs the loop until it is stopped or the view is closed.
void run_with_view(EventLoop& loop, MessageLog& log, Emulator& emulator, const View& view);

}  // namespace signrig
