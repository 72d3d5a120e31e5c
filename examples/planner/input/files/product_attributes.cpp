#include "planner/input/files/product_attributes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "planner/core/wording.hpp"

namespace planner::reading {
namespace {

std::string_view without_quotes(std::string_view text) {
  const bool is_quoted =
      text.size() > 2 && text.front() == text.back() && (text.front() == '"' || text.front() == '\'');
  return is_quoted ? text.substr(1, text.size() - 2) : text;
}

}  // namespace

std::optional<double> truth_in(std::string_view cell) {
  if (!std::ranges::all_of(cell, is_letter)) {
    return std::nullopt;
  }
  const std::string word = folded(cell);
  return has_word("yes true no false", word) ? std::optional(has_word("yes true", word) ? 1.0 : 0.0)
                                             : std::nullopt;
}

product_attributes::product_attributes(product_list& list, const file_log& log)
    : list_(list), log_(log), all_(list.products.size()) {
  std::iota(all_.begin(), all_.end(), std::size_t{0});
}

const product_attribute& product_attributes::column_named(std::string_view name, const table& rows,
                                                          std::size_t cell, std::string_view expected) {
  if (const auto known = by_spelling_.find(name); known != by_spelling_.end()) {
    return *known->second;
  }
  // The heading as it stands comes first, then its role, and then the heading without its unit.
  for (const int step : {0, 1, 2}) {
    const std::string wanted = step == 0 ? plain_name(name) : heading_key(name);
    std::vector<product_attribute*> found;
    for (product_attribute& column : list_.columns) {
      const std::string key =
          step == 0 ? plain_name(column.heading) : heading_key(step == 1 ? column.role_name : column.heading);
      if (!wanted.empty() && key == wanted) {
        found.push_back(&column);
      }
    }
    if (found.size() > 1) {
      throw rows.log().error(rows.place_of(cell),
                             fmt::format("{} fits both column {} and column {} of {}", in_quotes(name),
                                         found[0]->position + 1, found[1]->position + 1, log_.name()));
    }
    if (!found.empty()) {
      found.front()->is_used = true;
      return *(by_spelling_[std::string(name)] = found.front());
    }
  }
  std::vector<std::string> headings;
  for (const product_attribute& column : list_.columns) {
    headings.push_back(column.heading);
  }
  throw rows.unexpected(cell, fmt::format("{} of {}, which has {}{}", expected, log_.name(),
                                          listed_in_quotes(headings), suggestion(name, headings)));
}

product_attributes::grouping product_attributes::group_by(const product_attribute& column) const {
  grouping groups;
  std::vector<std::string> values;
  text_numbering by_value;
  for (const std::size_t product : all_) {
    std::string value = column.member != nullptr ? fmt::to_string(list_.products[product].*column.member)
                                                 : column.cells[product];
    // "Dairy goods" and "dairy-goods" are one group, or a limit would miss half of it.
    const auto [group, is_new] = by_value.add(plain_name(value));
    if (is_new) {
      values.push_back(std::move(value));
      groups.products.emplace_back();
    }
    groups.products[group].push_back(product);
  }
  groups.values = name_index(std::move(values));
  return groups;
}

const std::vector<std::size_t>& product_attributes::matching(const table& rows, std::size_t cell) {
  const std::string_view text = rows[cell];
  if (text.empty()) {
    return all_;
  }
  const std::size_t equals = text.find('=');
  if (equals == std::string_view::npos || text.find_first_of("!<>") < equals) {
    throw rows.unexpected(cell, "COLUMN=VALUE, as in shop=north, or an empty cell for all products");
  }
  const product_attribute& column =
      column_named(trimmed(text.substr(0, equals)), rows, cell, "COLUMN=VALUE with a column");
  const auto [entry, is_new] = groupings_.try_emplace(&column);
  grouping& groups = entry->second;
  if (is_new) {
    groups = group_by(column);
  }
  std::string value(trimmed(text.substr(equals + 1)));
  if (const written_number written = parse_written_number(value);
      column.member != nullptr && written.is_number()) {
    value = fmt::to_string(written.with_point ? *written.with_point : *written.with_comma);
  }
  for (const std::string_view spelling : {std::string_view(value), without_quotes(value)}) {
    if (const std::optional<name_index::match> found = groups.values.find(spelling)) {
      return groups.products[found->index];
    }
  }
  throw rows.log().error(
      rows.place_of(cell),
      fmt::format("no product has {} in the column {} of {}{}", in_quotes(value), in_quotes(column.heading),
                  log_.name(), suggestion(value, groups.values.names())));
}

/// What the column itself proves, or else the rest of its file.
std::optional<decimal_mark> product_attributes::mark_of(const product_attribute& column) const {
  for (const std::string& cell : column.cells) {
    if (const written_number written = parse_written_number(cell);
        written.with_point.has_value() != written.with_comma.has_value()) {
      return written.with_point ? decimal_mark::point : decimal_mark::comma;
    }
  }
  if (log_.sheet()) {
    return decimal_mark::point;
  }
  return !list_.style.decimal && list_.style.separator == ',' ? decimal_mark::point : list_.style.decimal;
}

std::vector<double> product_attributes::numbers_in(const product_attribute& column) const {
  const std::optional<decimal_mark> mark = mark_of(column);
  std::vector<double> numbers(all_.size());
  for (const std::size_t product : all_) {
    const auto fault = [&](std::string_view what) {
      return log_.error(place{list_.lines[product], column.position, column.heading}, what);
    };
    if (column.member != nullptr) {
      numbers[product] = list_.products[product].*column.member;
      if (!std::isfinite(numbers[product])) {
        throw fault("a limit uses this column, so each product needs a number in it");
      }
    } else if (const std::string& cell = column.cells[product]; !cell.empty()) {
      const written_number written = parse_written_number(cell);
      if (!mark && written.with_point != written.with_comma) {
        throw fault(in_quotes(cell) + " is ambiguous; give --decimal point or --decimal comma");
      }
      const std::optional<double> value =
          written.is_number() ? written.with(mark.value_or(decimal_mark::point)) : truth_in(cell);
      if (!value) {
        throw fault(found_but_expected(cell, written.is_number()
                                                 ? "the decimal mark of the other rows"
                                                 : "a number, since a limit uses this column"));
      }
      numbers[product] = *value;
    }
  }
  return numbers;
}

const std::vector<double>& product_attributes::amounts(const table& rows, std::size_t cell) {
  const product_attribute& column = column_named(rows[cell], rows, cell, "a number or a column");
  std::vector<double>& numbers = amounts_[&column];
  if (numbers.empty()) {
    numbers = numbers_in(column);
  }
  return numbers;
}

}  // namespace planner::reading
