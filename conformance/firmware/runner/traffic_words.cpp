#include "conformance/firmware/runner/traffic_words.h"

#include <fmt/format.h>

#include <map>
#include <memory>
#include <utility>

#include "conformance/firmware/replies/bus_frame.h"
#include "conformance/firmware/replies/decode.h"
#include "emulator/traffic/decoder.h"
#include "emulator/traffic/words.h"

namespace signrig::conformance {
namespace {

// What one sign makes of the bytes sent to it.
class CommandWords final : private decoding::DecoderListener {
 public:
  explicit CommandWords(const SignSpec& sign) : decoder_(make_decoder(sign, {}, *this)) {}

  // For each command that starts in these bytes, its index and its words.
  std::map<std::size_t, std::string> hear(Link link, ByteView bytes) {
    std::uint64_t& heard = heard_[link];
    start_ = std::exchange(heard, heard + bytes.size());
    decoder_->hear(link, bytes, {start_});
    decoder_->preview(link);
    return std::exchange(words_, {});
  }

 private:
  void tell(const decoding::DecodedCommand& decoded) override {
    const bool completes = decoded.kind == decoding::DecodedCommand::Kind::kCommand;
    if (decoded.offset < start_ && !completes) return;
    if (decoded.kind == decoding::DecodedCommand::Kind::kForeign) return;
    words_[std::max(decoded.offset, start_) - start_] =
        decoded.kind == decoding::DecodedCommand::Kind::kUnfinished ? "the start of a command"
                                                                    : meaning_of(decoded);
  }

  std::unique_ptr<decoding::Decoder> decoder_;
  std::map<Link, std::uint64_t> heard_;
  std::uint64_t start_ = 0;
  std::map<std::size_t, std::string> words_;
};

std::string reply_in_words(const Transfer& reply, Model model) {
  const Bytes body =
      reply.connector.link == Link::kBus ? unframe_reply(reply.bytes).body : reply.bytes;
  const std::optional<Source> query = query_answered(body);
  if (!query || !answers(dialect_of(model.protocol), *query)) return "";
  const Decoded decoded = decode_reply(body, *query, model);
  if (decoded.fault) return "malformed";

  constexpr std::array<std::pair<std::string_view, std::string_view>, 5> kShown{
      {{"address", "address"},
       {"leds", "LEDs lit:"},
       {"flasher.sequence", "flasher"},
       {"strober.sequence", "strober"},
       {"matrix.lit", "pixels lit:"}}};
  std::vector<std::string> parts;
  for (const auto& [name, label] : kShown) {
    const auto found = decoded.observation.fields.find(name);
    if (found == decoded.observation.fields.end()) continue;
    if (found->second == "none" && !label.ends_with(':')) continue;
    parts.push_back(fmt::format("{} {}", label, found->second));
  }
  return fmt::format("{}", fmt::join(parts, "; "));
}

}  // namespace

void decode_traffic(std::vector<Transfer>& traffic, const Capture& capture) {
  std::map<std::size_t, CommandWords> signs;
  std::vector<Transfer> decoded;
  for (Transfer& transfer : traffic) {
    const std::size_t sign = transfer.connector.sign;
    const SignSpec& spec = capture.signs[sign];
    if (transfer.is_reply || transfer.bytes.empty()) {
      if (transfer.is_reply) transfer.words = reply_in_words(transfer, spec.model);
      decoded.push_back(std::move(transfer));
      continue;
    }
    const Link link = transfer.connector.link;
    std::map<std::size_t, std::string> words;
    for (std::size_t hearer = 0; hearer < capture.signs.size(); ++hearer) {
      if (link == Link::kUsb && hearer != sign) continue;
      words.merge(signs.try_emplace(hearer, capture.signs[hearer])
                      .first->second.hear(link, transfer.bytes));
    }
    if (words.empty()) words[0] = link == Link::kBus ? "not for this sign" : "";
    for (auto part = words.begin(); part != words.end(); ++part) {
      const auto next = std::next(part);
      const std::size_t first = part == words.begin() ? 0 : part->first;
      const std::size_t end = next == words.end() ? transfer.bytes.size() : next->first;
      const ByteView bytes = ByteView(transfer.bytes).subspan(first, end - first);
      decoded.push_back(
          {transfer.time, transfer.connector, false, {bytes.begin(), bytes.end()}, part->second});
    }
  }
  traffic = std::move(decoded);
}

}  // namespace signrig::conformance
