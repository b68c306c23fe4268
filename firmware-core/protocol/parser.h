// Turns the bytes of one command, with the link's framing taken off, into a Command.
#pragma once

#include <stdint.h>

#include "firmware-core/protocol/command.h"
#include "firmware-core/protocol/event.h"
#include "firmware-core/protocol/field_reader.h"
#include "firmware-core/protocol/grammar.h"

namespace signrig {
namespace firmware {

class Parser {
 public:
  // The dialect must outlive the parser.
  Parser(const Dialect& dialect, Link link)
      : dialect_(dialect), link_(link), reader_(dialect, command_) {}
  Parser(const Parser&) = delete;
  Parser& operator=(const Parser&) = delete;

  // Gives kPending, kAccepted, or kNothing with a fault. After either of the last two, the next
  // byte starts a new command.
  Event feed(uint8_t byte);

  // Drops the command in progress. Gives kCutShort if there was one.
  Fault abandon();

  // Accepts a command that the framing itself gave, with no fields.
  Event accept(Operation operation);

  bool in_command() const { return state_ != State::kIdle; }

  // These describe the latest command, accepted or not, until the next one starts.
  const Command& command() const { return command_; }
  const Syntax& syntax() const { return syntax_; }
  const FieldReader& reader() const { return reader_; }

 private:
  enum class State : uint8_t { kIdle, kAfterName, kInFields };

  Event start(uint8_t name);
  Event begin_field(uint8_t index);
  Event reject(Fault fault);

  const Dialect& dialect_;
  Link link_;
  State state_ = State::kIdle;
  uint8_t field_index_ = 0;
  Syntax syntax_ = {};
  Command command_;
  FieldReader reader_;
};

}  // namespace firmware
}  // namespace signrig
