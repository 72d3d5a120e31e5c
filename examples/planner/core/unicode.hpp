#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>

namespace planner {

constexpr bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }
constexpr bool is_ascii(char letter) { return static_cast<unsigned char>(letter) < 0x80; }

/// Each byte of a character beyond ASCII counts as a letter.
constexpr bool is_letter(char letter) {
  return (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z') || !is_ascii(letter);
}

constexpr bool is_all_digits(std::string_view text) {
  return std::ranges::all_of(text, [](char letter) { return is_digit(letter); });
}

struct character {
  char32_t code = 0;
  std::size_t length = 0;  ///< In bytes; 0 if the text does not open with valid UTF-8.
};

character first_character(std::string_view text);

/// How many bytes at the start of the text are ASCII.
std::size_t ascii_length(std::string_view text);

/// How many bytes at the start of the text are valid UTF-8.
std::size_t utf8_length(std::string_view text);

bool is_currency_sign(char32_t code);

/// Without the spaces, control characters and invisible marks at either end.
std::string_view trimmed(std::string_view text);

/// In lower case and Unicode's form NFKC, trimmed, with one plain space between words.
std::string folded(std::string_view text);

/// Folded text without the accents of Latin, Greek and Cyrillic letters. The marks of other scripts stay,
/// since they spell other words.
std::string without_accents(std::string_view text);

}  // namespace planner
