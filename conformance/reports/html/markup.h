// The only way for text to get into the page.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace signrig::conformance {

// Printable, and inert both between tags and in a quoted attribute.
std::string escape_html(std::string_view text);

// In these, a `body` is markup, and a `tone` is the name of the verdict whose colour to use. The
// first four give nothing if they would be empty.
std::string notice(std::string_view tone, std::string_view text);
std::string listing(const std::vector<std::string>& lines);
std::string folded(std::string_view summary, const std::string& body);
std::string section(std::string_view heading, const std::string& body);
std::string page(std::string_view headline, std::string_view tone, std::string_view subtitle,
                 const std::string& body);

// The page's style sheet.
std::string_view page_style();

}  // namespace signrig::conformance
