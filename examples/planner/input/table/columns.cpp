#include "planner/input/table/columns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>
#include <utility>

#include "planner/core/unicode.hpp"
#include "planner/core/wording.hpp"
#include "planner/input/text/number_syntax.hpp"

namespace planner::reading {
namespace {

std::string_view without_unit(std::string_view heading) {
  if (heading.ends_with(')') || heading.ends_with(']')) {
    const std::size_t bracket = heading.find_last_of("([");
    return bracket == 0 ? heading : heading.substr(0, bracket);
  }
  const std::size_t gap = heading.find_last_of(" _/");
  if (gap == std::string_view::npos || !is_currency(heading.substr(gap + 1))) {
    return heading;
  }
  heading = heading.substr(0, gap);
  return heading.ends_with(" in") ? heading.substr(0, heading.size() - 3) : heading;
}

/// A long name allows two slips, or an end that is cut off or added to; its long synonyms allow one slip. A
/// short name with another first letter is another word: "height" is not "weight".
bool is_slip_for(std::string_view key, const role& wanted) {
  constexpr std::size_t shortest_stem = 4;
  constexpr std::size_t shortest_long_name = 7;
  const std::string name = heading_key(wanted.name);
  if (key.size() < shortest_stem || has_word(wanted.headings, key)) {
    return false;
  }
  const bool is_long = name.size() >= shortest_long_name;
  const std::size_t allowed = (is_long ? 1U : 0U) + (key.front() == name.front() ? 1U : 0U);
  const auto is_near_synonym = [&](std::string_view synonym) {
    return synonym.size() >= shortest_long_name && key.front() == synonym.front() &&
           typing_distance(key, synonym) == 1;
  };
  return typing_distance(key, name) <= allowed ||
         (is_long && (name.starts_with(key) || key.starts_with(name))) ||
         std::ranges::any_of(split(wanted.headings, ' '), is_near_synonym);
}

}  // namespace

std::string heading_key(std::string_view heading) {
  std::string key = plain_name(without_unit(folded(heading)));
  std::erase_if(key, [](char letter) { return !is_letter(letter) && !is_digit(letter); });
  return key;
}

std::vector<std::string> unit_words_of(std::string_view heading) {
  const std::string text = folded(heading);
  std::string_view stem = without_unit(text);
  std::string unit = text.substr(stem.size());
  while (!stem.empty()) {
    const character first = first_character(stem);
    if (first.code == U'%' || is_currency_sign(first.code)) {
      unit.append(" ").append(stem.substr(0, first.length));
    }
    stem.remove_prefix(std::max<std::size_t>(first.length, 1));
  }
  std::ranges::replace_if(
      unit, [](char letter) { return std::string_view("_/()[],.").find(letter) != std::string_view::npos; },
      ' ');
  std::vector<std::string> words;
  for (const std::string_view word : split(unit, ' ')) {
    if (!word.empty()) {
      words.emplace_back(word);
    }
  }
  return words;
}

std::optional<std::size_t> column_headed(const table& rows, std::string_view heading) {
  const std::vector<std::string>& headings = rows.headings();
  if (const auto same = std::ranges::find(headings, heading); same != headings.end()) {
    return static_cast<std::size_t>(same - headings.begin());
  }
  const std::optional<name_index::match> alike = name_index(headings).find(heading);
  return alike ? std::optional(alike->index) : std::nullopt;
}

std::string map_flag(const role& wanted, std::string_view heading) {
  const bool is_one_word = std::ranges::all_of(
      heading, [](char letter) { return is_letter(letter) || is_digit(letter) || letter == '_'; });
  return fmt::format("--map {}={}", wanted.name, is_one_word ? printable(heading) : in_quotes(heading));
}

heading_test heading_of(std::vector<role> roles, const name_index& products) {
  return [roles = std::move(roles), &products](std::string_view heading) {
    const std::string key = std::ranges::any_of(heading, is_letter) ? heading_key(heading) : "";
    return std::ranges::any_of(roles, [&](const role& each) { return has_word(each.headings, key); }) ||
           products.find(heading);
  };
}

columns::columns(const table& rows, const name_index& products, const std::vector<column_choice>& map)
    : rows_(rows), products_(products), is_taken_(rows.headings().size()) {
  for (const std::string& heading : rows.headings()) {
    keys_.push_back(heading_key(heading));
    matches_.push_back(products.find(heading));
  }
  for (const column_choice& choice : map) {
    if (choice.heading.empty()) {
      mapped_[choice.role];
    } else if (const std::optional<std::size_t> column = column_headed(rows, choice.heading)) {
      mapped_[choice.role].push_back(*column);
    }
  }
}

std::vector<std::size_t> columns::candidates(const role& wanted) const {
  if (const auto mapped = mapped_.find(wanted.name); mapped != mapped_.end()) {
    return mapped->second;
  }
  std::vector<std::size_t> found = rest();
  std::erase_if(found, [&](std::size_t column) { return !has_word(wanted.headings, keys_[column]); });
  std::ranges::stable_sort(found, {}, [&](std::size_t column) {
    return std::tuple(names_a_product(column), is_empty(column), find_word(wanted.headings, keys_[column]));
  });
  return found;
}

std::optional<std::size_t> columns::take(const role& wanted) {
  const std::vector<std::size_t> found = candidates(wanted);
  if (found.empty()) {
    return std::nullopt;
  }
  const std::size_t best = found.front();
  const bool has_rival = found.size() > 1 && !is_mapped(wanted) && !names_a_product(found[1]) &&
                         is_empty(found[1]) == is_empty(best);
  if (has_rival && keys_[found[1]] == keys_[best]) {
    const bool can_be_told_apart = folded(rows_.headings()[best]) != folded(rows_.headings()[found[1]]);
    throw input_error(repeated(best, found[1]).what() +
                      (can_be_told_apart ? "; choose with " + map_flag(wanted, rows_.headings()[best]) : ""));
  }
  if (has_rival && keys_[best] != heading_key(wanted.name)) {
    rows_.log().note(fmt::format("read the {} from the column {}, not from {}", wanted.name,
                                 in_quotes(rows_.headings()[best]), in_quotes(rows_.headings()[found[1]])));
  }
  return take_column(best);
}

std::size_t columns::require(const role& wanted) {
  if (const std::optional<std::size_t> column = take(wanted)) {
    return *column;
  }
  const std::vector<std::string> others = other_headings();
  const std::optional<std::size_t> nearest = nearest_name(wanted.name, others);
  std::string hint;
  if (rows_.headings().size() == 1) {
    hint = "; if something other than a comma, semicolon or tab separates the cells, give --separator";
  } else if (nearest) {
    hint = fmt::format("; is {} meant to be it?", in_quotes(others[*nearest]));
  }
  throw rows_.log().error(rows_.header_line(),
                          fmt::format("expected a column \"{}\", but found only {}{}", wanted.name,
                                      listed_in_quotes(rows_.headings()), hint));
}

std::size_t columns::take_column(std::size_t column) {
  is_taken_[column] = true;
  return column;
}

std::vector<std::optional<std::size_t>> columns::take_products() {
  std::vector<std::optional<std::size_t>> found(products_.size());
  std::vector<std::string> unaccented;
  // A column that differs in its accents can be another product's, so it serves only for want of a better.
  for (const bool by_accents : {false, true}) {
    for (const std::size_t column : rest()) {
      if (!matches_[column] || (matches_[column]->overlooked == difference::accents) != by_accents) {
        continue;
      }
      std::optional<std::size_t>& own = found[matches_[column]->index];
      if (own && (!by_accents || matches_[*own]->overlooked == difference::accents)) {
        throw repeated(*own, column);
      }
      if (!own && by_accents) {
        unaccented.push_back(in_quotes(rows_.headings()[column]) + " as " +
                             in_quotes(products_.names()[matches_[column]->index]));
      }
      own = own ? own : take_column(column);
    }
  }
  if (!unaccented.empty()) {
    rows_.log().note("read " + listed(unaccented));
  }
  return found;
}

std::vector<std::size_t> columns::rest() const {
  std::vector<std::size_t> free;
  for (std::size_t column = 0; column < is_taken_.size(); ++column) {
    if (!is_taken_[column]) {
      free.push_back(column);
    }
  }
  return free;
}

std::vector<std::string> columns::other_headings() const {
  std::vector<std::string> headings;
  for (const std::size_t column : rest()) {
    headings.push_back(rows_.headings()[column]);
  }
  return headings;
}

void columns::refuse_slips_for(const role& absent) const {
  for (const std::size_t column : rest()) {
    if (is_slip_for(keys_[column], absent)) {
      throw rows_.heading_error(
          column, fmt::format("found the unknown column {}; did you mean \"{}\"? If not, rename or remove it",
                              in_quotes(rows_.headings()[column]), absent.name));
    }
  }
}

void columns::note_the_rest_ignored() const {
  std::vector<std::string> ignored;
  for (const std::size_t column : rest()) {
    const std::string& heading = rows_.headings()[column];
    if (!heading.empty() || !rows_[column].empty()) {
      ignored.push_back(heading.empty() ? fmt::format("{} (no heading)", column + 1) : in_quotes(heading));
    }
  }
  if (!ignored.empty()) {
    rows_.log().note(fmt::format("ignored the column{} {}", ignored.size() == 1 ? "" : "s", listed(ignored)));
  }
}

input_error columns::repeated(std::size_t first, std::size_t second) const {
  return rows_.heading_error(
      second,
      fmt::format("{} is repeated: column {} is {} too, but each may have only one column",
                  in_quotes(rows_.headings()[second]), first + 1, in_quotes(rows_.headings()[first])));
}

}  // namespace planner::reading
