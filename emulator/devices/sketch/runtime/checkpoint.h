// All of a sketch's memory, in a file. Any process that was forked from the same start of the
// program can load it and go on from there, which costs far less than another fork.
#pragma once

namespace signrig::sketch {

// Call it before the first fork. Only a static program can be saved.
void prepare_for_checkpoints();

// Tells `done` whether the file was written. A process that loads it returns from this call too.
void save_checkpoint(int file, void (*done)(bool is_saved));
// Both close the file.
[[noreturn]] void load_checkpoint(int file);

}  // namespace signrig::sketch
