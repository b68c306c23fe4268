#pragma once

// Marks a function that the desktop runs for every byte of a long log: all that it calls is inlined
// there. A board has more time than flash.
#ifdef __AVR__
#define SIGNRIG_FLATTEN
#else
#define SIGNRIG_FLATTEN __attribute__((flatten))
#endif
