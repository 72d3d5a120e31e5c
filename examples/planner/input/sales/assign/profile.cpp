#include "planner/input/sales/assign/profile.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "planner/input/table/columns.hpp"
#include "planner/input/text/labels.hpp"

namespace planner::reading {

std::vector<std::string> plain_words(std::string_view text) {
  std::string spaced;
  for (const char letter : text) {
    if (letter >= 'A' && letter <= 'Z' && !spaced.empty() && spaced.back() >= 'a' && spaced.back() <= 'z') {
      spaced += ' ';
    }
    spaced += is_letter(letter) || is_digit(letter) ? letter : ' ';
  }
  const std::string plain = without_accents(folded(spaced));
  const std::vector<std::string_view> words = split(plain, ' ');
  return {words.begin(), words.end()};
}

bool is_among(std::string_view list, std::string_view word) {
  constexpr unsigned char first_byte_of_cjk = 0xE3;
  const auto is_unspaced = [](char byte) { return static_cast<unsigned char>(byte) >= first_byte_of_cjk; };
  if (std::ranges::any_of(word, is_unspaced)) {
    return std::ranges::any_of(split(list, ' '), [&](std::string_view entry) {
      return is_unspaced(entry.front()) && word.find(entry) != std::string_view::npos;
    });
  }
  for (std::size_t dash = list.find('-'); dash != std::string_view::npos; dash = list.find('-', dash + 1)) {
    if (word.ends_with(list.substr(dash + 1, list.find(' ', dash) - dash - 1))) {
      return true;
    }
  }
  return has_word(list, word);
}

std::optional<bool> yes_or_no(std::string_view cell) {
  if (cell.empty() || !is_letter(cell.front())) {
    return std::nullopt;
  }
  std::string word(cell);  // A file can hold millions of these, and folding is slow.
  for (char& letter : word) {
    letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
  }
  if (has_word("true yes y t x wahr ja vrai oui si sí", word)) {
    return true;
  }
  return has_word("false no n f falsch nein faux non nee", word) ? std::optional(false) : std::nullopt;
}

double likeliest_value(const written_number& written, char separator) {
  const bool takes_comma = !written.with_point || (written.with_comma && separator == ';');
  return (takes_comma ? written.with_comma : written.with_point)
      .value_or(std::numeric_limits<double>::quiet_NaN());
}

column_profile::column_profile(const table& rows, std::size_t column)
    : heading(rows.headings()[column]), key(heading_key(heading)), words(plain_words(heading)) {
  bool has_more_decimals = false;
  for (std::size_t row = 0; row < rows.sampled_rows(); ++row) {
    const std::string_view cell = cells.emplace_back(rows.sampled_cell(row, column));
    const bool is_repeated = row > 0 && cell == cells[row - 1];
    const double value =
        is_repeated ? values.back() : likeliest_value(parse_written_number(cell), rows.separator());
    values.push_back(value);
    if (cell.empty() || (std::isnan(value) && is_missing_label(cell))) {
      continue;
    }
    first = filled++ == 0 ? cell : first;
    different.insert(cell);
    if (!std::isnan(value)) {
      const std::size_t mark = cell.find_last_of(".,");
      const std::size_t decimals = mark == std::string_view::npos ? 0 : cell.size() - mark - 1;
      has_cents = has_cents || decimals == 2;
      has_more_decimals = has_more_decimals || decimals > 2;
      is_whole = is_whole && value == std::floor(value);
      ++numbers;
    }
  }
  has_cents = has_cents && !has_more_decimals;
  has_currency = std::ranges::any_of(unit_words_of(heading), is_currency) ||
                 !parse_written_number(first).currency.empty();
}

bool column_profile::holds_flags() const {
  return std::ranges::all_of(different, [](std::string_view cell) { return cell == "0" || cell == "1"; });
}

bool column_profile::holds_codes() const {
  return 2 * std::ranges::count_if(different,
                                   [](std::string_view cell) {
                                     return std::ranges::any_of(cell, is_digit) &&
                                            cell.find(' ') == std::string_view::npos;
                                   }) >
         std::ssize(different);
}

bool column_profile::says(std::string_view list) const {
  return std::ranges::any_of(words, [&](const std::string& word) { return is_among(list, word); });
}

bool column_profile::heads_groups() const {
  constexpr std::ptrdiff_t fewest_gaps = 3;
  const std::ptrdiff_t gaps = std::ranges::count(cells, std::string_view());
  return gaps >= fewest_gaps && 3 * gaps >= std::ssize(cells) && !cells.front().empty();
}

std::string column_profile::with_examples() const {
  constexpr std::size_t most_examples = 3;
  std::vector<std::string> examples;
  for (std::size_t row = 0; row < cells.size() && examples.size() < most_examples; ++row) {
    const std::string text = std::isnan(values[row]) ? in_quotes(cells[row]) : printable(cells[row]);
    if (!cells[row].empty() && std::ranges::count(examples, text) == 0) {
      examples.push_back(text);
    }
  }
  return fmt::format("{} ({})", in_quotes(heading),
                     examples.empty() ? "empty" : fmt::format("{}", fmt::join(examples, ", ")));
}

}  // namespace planner::reading
