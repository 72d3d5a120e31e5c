#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "planner/core/wording.hpp"

// Names come from users' files. These functions keep them plain text wherever they are shown.

namespace planner {

/// `printable` text for an element or a quoted attribute of an HTML page.
std::string html_text(std::string_view text);

/// How many columns of a terminal `printable` text fills.
std::size_t display_width(std::string_view text);

}  // namespace planner
