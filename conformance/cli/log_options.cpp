#include "conformance/cli/log_options.h"

#include <iostream>

#include "conformance/cli/shared_options.h"
#include "support/printable.h"

namespace signrig::conformance {

void add_log_options(std::vector<Option>& options, LogOptions& log) {
  options.insert(
      options.end(),
      {{"file", "FILE", "The log; standard input unless given", store_path(log.path)},
       {"--format", "NAME", "Told by content unless given: " + list_log_formats(),
        [&log](const std::string& name) { log.format = parse_log_format(name); }},
       {"--fd", "N|PATH", "In strace's log, the port's descriptor", store_path(log.descriptor)},
       {"--channel", "NAME", "In a logic analyser's log, the sender's channel",
        [&log](const std::string& name) { log.channel = name; }},
       {"--swap", "", "In socat's log, the sender is the second address", &log.swap}});
}

void announce(const LogReader& reader) {
  std::cerr << "signcheck: " << printable(reader.announcement()) << '\n';
}

}  // namespace signrig::conformance
