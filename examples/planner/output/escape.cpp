#include "planner/output/escape.hpp"

#include <algorithm>
#include <clocale>
#include <cwchar>

#include "planner/core/unicode.hpp"

namespace planner {
namespace {

/// `wcwidth` knows wide and combining characters only in a UTF-8 locale, which the user's may not be.
std::size_t columns_of(char32_t code) {
  static const locale_t utf8 = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
  if (code < 0x80 || utf8 == nullptr) {
    return 1;
  }
  const locale_t before = uselocale(utf8);
  const int columns = wcwidth(static_cast<wchar_t>(code));
  uselocale(before);
  return columns < 0 ? 1 : static_cast<std::size_t>(columns);
}

}  // namespace

std::string html_text(std::string_view text) {
  std::string escaped;
  for (const char letter : printable(text)) {
    switch (letter) {
      case '&':
        escaped += "&amp;";
        break;
      case '<':
        escaped += "&lt;";
        break;
      case '>':
        escaped += "&gt;";
        break;
      case '"':
        escaped += "&quot;";
        break;
      case '\'':
        escaped += "&#39;";
        break;
      default:
        escaped += letter;
    }
  }
  return escaped;
}

std::size_t display_width(std::string_view text) {
  std::size_t columns = 0;
  while (!text.empty()) {
    const character next = first_character(text);
    columns += columns_of(next.code);
    text.remove_prefix(std::max<std::size_t>(next.length, 1));
  }
  return columns;
}

}  // namespace planner
