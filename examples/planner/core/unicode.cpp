#include "planner/core/unicode.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <memory>

namespace planner {
namespace {

const utf8proc_uint8_t* bytes_of(std::string_view text) {
  return reinterpret_cast<const utf8proc_uint8_t*>(text.data());
}

utf8proc_category_t category_of(char32_t code) {
  return utf8proc_category(static_cast<utf8proc_int32_t>(code));
}

bool is_blank(character letter) {
  const utf8proc_category_t category = category_of(letter.code);
  return letter.length > 0 &&
         (category == UTF8PROC_CATEGORY_ZS || category == UTF8PROC_CATEGORY_ZL ||
          category == UTF8PROC_CATEGORY_CC || (category == UTF8PROC_CATEGORY_CF && letter.code <= U'\uFEFF'));
}

character last_character(std::string_view text) {
  std::size_t start = text.size() - 1;
  while (start > 0 && (static_cast<unsigned char>(text[start]) & 0xC0U) == 0x80U) {
    --start;
  }
  const character last = first_character(text.substr(start));
  return start + last.length == text.size() ? last : character{};
}

/// Text that is not valid UTF-8 comes back as it is.
std::string normalised(std::string_view text, int options) {
  if (ascii_length(text) == text.size()) {
    return std::string(text);
  }
  utf8proc_uint8_t* result = nullptr;
  const utf8proc_ssize_t length = utf8proc_map(bytes_of(text), static_cast<utf8proc_ssize_t>(text.size()),
                                               &result, static_cast<utf8proc_option_t>(options));
  const std::unique_ptr<utf8proc_uint8_t, void (*)(void*)> owner(result, std::free);
  return length < 0 ? std::string(text) : std::string(result, result + length);
}

}  // namespace

character first_character(std::string_view text) {
  utf8proc_int32_t code = 0;
  const utf8proc_ssize_t length =
      utf8proc_iterate(bytes_of(text), static_cast<utf8proc_ssize_t>(text.size()), &code);
  return length <= 0 ? character{} : character{static_cast<char32_t>(code), static_cast<std::size_t>(length)};
}

std::size_t ascii_length(std::string_view text) {
  constexpr std::uint64_t high_bits = 0x8080'8080'8080'8080;
  std::size_t length = 0;
  for (std::uint64_t word = 0; length + sizeof word <= text.size(); length += sizeof word) {
    std::memcpy(&word, text.data() + length, sizeof word);
    if ((word & high_bits) != 0) {
      break;
    }
  }
  while (length < text.size() && is_ascii(text[length])) {
    ++length;
  }
  return length;
}

std::size_t utf8_length(std::string_view text) {
  std::size_t length = 0;
  while (true) {
    length += ascii_length(text.substr(length));
    const character next = first_character(text.substr(length));
    if (next.length == 0) {
      return length;
    }
    length += next.length;
  }
}

bool is_currency_sign(char32_t code) { return category_of(code) == UTF8PROC_CATEGORY_SC; }

std::string_view trimmed(std::string_view text) {
  while (!text.empty() && is_blank(first_character(text))) {
    text.remove_prefix(first_character(text).length);
  }
  while (!text.empty() && is_blank(last_character(text))) {
    text.remove_suffix(last_character(text).length);
  }
  return text;
}

std::string folded(std::string_view text) {
  std::string result;
  bool after_space = false;
  for (const char letter :
       normalised(text, UTF8PROC_COMPAT | UTF8PROC_COMPOSE | UTF8PROC_CASEFOLD | UTF8PROC_IGNORE)) {
    if (static_cast<unsigned char>(letter) <= ' ') {
      after_space = !result.empty();
      continue;
    }
    if (after_space) {
      result += ' ';
    }
    after_space = false;
    result += letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
  }
  return result;
}

std::string without_accents(std::string_view text) {
  const std::string apart = normalised(text, UTF8PROC_DECOMPOSE);
  std::string result;
  for (std::string_view rest = apart; !rest.empty();) {
    const character next = first_character(rest);
    const std::size_t length = std::max<std::size_t>(next.length, 1);
    if (next.code == U'ı') {  // The Turkish dotless i, whose capital is a plain I.
      result += 'i';
    } else if (next.code < U'\u0300' || next.code > U'\u036F') {
      result += rest.substr(0, length);
    }
    rest.remove_prefix(length);
  }
  return normalised(result, UTF8PROC_COMPOSE);
}

}  // namespace planner
