#include "planner/input/text/names.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "planner/core/unicode.hpp"
#include "planner/core/wording.hpp"
#include "planner/input/text/apostrophe.hpp"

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

/// Word processors and telephones curl an apostrophe and lengthen a dash as they are typed.
std::string with_typed_marks(std::string name) {
  using mark = std::pair<std::string_view, char>;
  for (const auto& [set, typed] : {mark{"’", '\''}, mark{"–", '-'}, mark{"—", '-'}}) {
    for (std::size_t at = name.find(set); at != std::string::npos; at = name.find(set, at)) {
      name.replace(at, set.size(), 1, typed);
    }
  }
  return name;
}

/// Overlooks one more `difference` in the key of the step before, or at first in the name.
std::string next_key(std::string_view key, std::size_t step) {
  switch (static_cast<difference>(step)) {
    case difference::letter_case:
      return folded(without_apostrophe(key));
    case difference::spacing:
      return without_spacing(with_typed_marks(std::string(key)));
    default:
      return ascii_length(key) == key.size() ? std::string(key) : without_accents(key);
  }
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

std::string spacing_key(std::string_view name) { return next_key(next_key(name, 0), 1); }

std::string plain_name(std::string_view name) { return next_key(spacing_key(name), 2); }

name_index::key_table::key_table(const std::vector<std::string>& key_of_each_name)
    : keys(key_of_each_name.size()) {
  for (std::size_t index = 0; index < key_of_each_name.size(); ++index) {
    if (const auto [number, is_new] = keys.add(key_of_each_name[index]); is_new) {
      owners.emplace_back(index);
    } else {
      owners[number].reset();
    }
  }
}

std::optional<std::size_t> name_index::key_table::owner_of(std::string_view key) const {
  const std::optional<std::size_t> number = keys.find(key);
  return number ? owners[*number] : std::nullopt;
}

name_index::name_index(std::vector<std::string> names) : names_(std::move(names)) {
  const auto is_plain = [](const std::string& key) { return ascii_length(key) == key.size(); };
  std::vector<std::string> keys = names_;
  for (std::size_t step = 0; step < tables_.size(); ++step) {
    if (static_cast<difference>(step) == difference::accents && std::ranges::all_of(keys, is_plain)) {
      break;
    }
    for (std::string& key : keys) {
      key = next_key(key, step);
    }
    tables_[step] = key_table(keys);
  }
  if (tables_.front().owners.size() < names_.size()) {
    as_spelt_ = key_table(names_);
  }
}

std::optional<name_index::match> name_index::find(std::string_view name) const {
  if (const std::optional<std::size_t> owner = as_spelt_.owner_of(name)) {
    return match{*owner};
  }
  std::string key;
  for (std::size_t step = 0; step < tables_.size() && !names_.empty(); ++step) {
    key = next_key(step == 0 ? name : key, step);
    const key_table& table = tables_[tables_[step].owners.empty() ? step - 1 : step];
    if (const std::optional<std::size_t> owner = table.owner_of(key)) {
      return match{*owner, static_cast<difference>(step)};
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
