// The only way for text to get into the page.
#pragma once

#include <string>
#include <string_view>

namespace signrig::conformance {

// Printable, and inert both between tags and in a quoted attribute.
std::string escape_html(std::string_view text);

// The page's style sheet.
std::string_view page_style();

}  // namespace signrig::conformance
