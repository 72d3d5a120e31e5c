#include "planner/input/text/names.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "planner/input/text/apostrophe.hpp"
#include "planner/input/text/unicode.hpp"
#include "planner/input/text/wording.hpp"

namespace planner::reading {
namespace {

/// Spaces, underscores and hyphens go. Between digits one stays, since item 1-23 is not item 12-3.
std::string without_spacing(std::string_view name) {
  std::string result;
  bool after_gap = false;
  for (const char letter : name) {
    if (letter == ' ' || letter == '_' || letter == '-') {
      after_gap = !result.empty();
      continue;
    }
    if (after_gap && is_digit(letter) && is_digit(result.back())) {
      result += ' ';
    }
    after_gap = false;
    result += letter;
  }
  return result.empty() ? std::string(name) : result;
}

/// Word processors and telephones curl an apostrophe as it is typed.
std::string with_straight_apostrophes(std::string name) {
  constexpr std::string_view curled = "’";
  for (std::size_t at = name.find(curled); at != std::string::npos; at = name.find(curled, at)) {
    name.replace(at, curled.size(), 1, '\'');
  }
  return name;
}

std::array<std::string, 3> keys_of(std::string_view name) {
  std::array<std::string, 3> keys{folded(without_apostrophe(name))};
  keys[1] = with_straight_apostrophes(without_spacing(keys[0]));
  keys[2] = ascii_length(keys[1]) == keys[1].size() ? keys[1] : without_accents(keys[1]);
  return keys;
}

std::u32string letters_of(std::string_view name) {
  constexpr std::size_t most_letters = 64;  // Keeps the quadratic comparison quick.
  const std::string plain = plain_name(name);
  std::u32string letters;
  for (std::string_view rest = plain; !rest.empty() && letters.size() < most_letters;) {
    const character next = first_character(rest);
    letters += next.code;
    rest.remove_prefix(std::max<std::size_t>(next.length, 1));
  }
  return letters;
}

/// The optimal string alignment distance: Levenshtein's, with a swap of neighbours as one step.
std::size_t edit_distance(const std::u32string& left, const std::u32string& right) {
  std::vector<std::size_t> row(right.size() + 1);
  std::iota(row.begin(), row.end(), std::size_t{0});
  std::vector<std::size_t> above = row;
  std::vector<std::size_t> two_above = row;
  for (std::size_t i = 1; i <= left.size(); ++i) {
    two_above.swap(above);
    above.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= right.size(); ++j) {
      row[j] = std::min({above[j] + 1, row[j - 1] + 1, above[j - 1] + (left[i - 1] == right[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && left[i - 1] == right[j - 2] && left[i - 2] == right[j - 1]) {
        row[j] = std::min(row[j], two_above[j - 2] + 1);
      }
    }
  }
  return row.back();
}

}  // namespace

std::string plain_name(std::string_view name) { return keys_of(name).back(); }

name_index::name_index(std::vector<std::string> names) : names_(std::move(names)) {
  for (std::size_t index = 0; index < names_.size(); ++index) {
    const std::array<std::string, 3> keys = keys_of(names_[index]);
    for (std::size_t step = 0; step < keys.size(); ++step) {
      if (const auto [entry, is_new] = keys_[step].try_emplace(keys[step], index); !is_new) {
        entry->second.reset();
      }
    }
  }
}

std::optional<name_index::match> name_index::find(std::string_view name) const {
  const std::array<std::string, 3> keys = keys_of(name);
  for (std::size_t step = 0; step < keys.size(); ++step) {
    if (const auto entry = keys_[step].find(keys[step]); entry != keys_[step].end() && entry->second) {
      return match{*entry->second, static_cast<difference>(step)};
    }
  }
  return std::nullopt;
}

std::size_t typing_distance(std::string_view left, std::string_view right) {
  return edit_distance(letters_of(left), letters_of(right));
}

std::optional<std::size_t> nearest_name(std::string_view name, const std::vector<std::string>& candidates) {
  const std::u32string wanted = letters_of(name);
  std::optional<std::size_t> nearest;
  std::size_t least = 0;
  for (std::size_t index = 0; index < candidates.size(); ++index) {
    const std::u32string other = letters_of(candidates[index]);
    const std::size_t distance = edit_distance(wanted, other);
    const auto [shorter, longer] = std::minmax({wanted.size(), other.size()});
    const bool is_part = shorter >= 3 && (wanted.find(other) != std::u32string::npos ||
                                          other.find(wanted) != std::u32string::npos);
    if ((2 * distance <= longer || is_part) && (!nearest || distance < least)) {
      nearest = index;
      least = distance;
    }
  }
  return nearest;
}

std::string suggestion(std::string_view name, const std::vector<std::string>& candidates) {
  const std::optional<std::size_t> nearest = nearest_name(name, candidates);
  return nearest ? "; did you mean " + in_quotes(candidates[*nearest]) + '?' : std::string();
}

}  // namespace planner::reading
