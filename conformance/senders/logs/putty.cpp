// PuTTY's log of all session output: raw bytes, with a banner line where each session starts.
#include <algorithm>
#include <functional>

#include "conformance/senders/logs/text_log.h"

namespace signrig::conformance {
namespace {

constexpr std::string_view kPuttyBanner = "=~=~=~=~=~=~=~=~=~=~=~= PuTTY log ";

void walk_putty_log(TextLog& log, const std::function<void(ByteView)>& visit) {
  LogInput& input = log.lines.input();
  std::string held;
  bool is_in_banner = false;
  for (bool is_last = false; !is_last;) {
    const std::string_view block = input.next_block();
    is_last = block.empty();
    held += block;
    for (;;) {
      const std::size_t end = is_in_banner ? held.find('\n') : held.find(kPuttyBanner);
      // A block may end inside a banner.
      const std::size_t kept = is_last ? 0 : std::min(held.size(), kPuttyBanner.size());
      const std::size_t taken = end == std::string::npos ? held.size() - kept : end;
      if (!is_in_banner) visit(as_bytes(held).first(taken));
      held.erase(0, end == std::string::npos ? taken : taken + 1);
      if (end == std::string::npos) break;
      is_in_banner = !is_in_banner;
    }
  }
}

// A log of printable output has the same banner, and has lost every terminator.
bool has_only_printable(TextLog& log) {
  bool is_printable = true;
  const auto is_kept = [](std::uint8_t byte) {
    return byte >= ' ' || byte == '\r' || byte == '\n' || byte == '\t';
  };
  log.survey([&] {
    walk_putty_log(log, [&](ByteView bytes) {
      is_printable = is_printable && std::ranges::all_of(bytes, is_kept);
    });
  });
  return is_printable;
}

}  // namespace

bool is_putty_start(std::string_view head) {
  return head.starts_with(kPuttyBanner);
}

void read_putty(TextLog& log) {
  if (!log.options.format && has_only_printable(log)) {
    throw Error(log.lines.input().name() +
                " has no control codes, which PuTTY leaves out of 'Printable output': log 'All "
                "session output', or say --format putty if you did");
  }
  walk_putty_log(log, [&log](ByteView bytes) { log.emit(EventKind::kSent, bytes); });
}

}  // namespace signrig::conformance
