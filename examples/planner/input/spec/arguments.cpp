#include <fmt/format.h>

#include <algorithm>

#include "planner/core/unicode.hpp"
#include "planner/core/wording.hpp"
#include "planner/input/spec/families.hpp"
#include "planner/input/text/names.hpp"
#include "planner/input/text/number_syntax.hpp"

namespace planner::reading {

spec_arguments::spec_arguments(std::string_view text, std::string_view usage) : usage_(usage) {
  for (const std::string_view argument : split(text, ',')) {
    if (!trimmed(argument).empty()) {
      add(trimmed(argument));
    }
  }
}

void spec_arguments::add(std::string_view argument) {
  const std::size_t equals = argument.find('=');
  if (equals == std::string_view::npos) {
    throw error(found_but_expected(argument, "NAME=NUMBER, with a decimal point and no thousands separator"));
  }
  const std::string name = folded(argument.substr(0, equals));
  const std::string_view text = trimmed(argument.substr(equals + 1));
  const std::optional<double> value = parse_plain_number(text);
  if (!value) {
    throw error(found_but_expected(text, "a finite number for " + in_quotes(name)));
  }
  if (const std::optional<double> key = parse_plain_number(name)) {
    pairs_.emplace_back(*key, *value);
    return;
  }
  const std::string_view parameter = has_word("std stdev stddev", name) ? std::string_view("sd") : name;
  if (take(parameter)) {
    throw error(in_quotes(parameter) + " is given twice");
  }
  parameters_.emplace_back(parameter, *value);
}

void spec_arguments::allow_only(const std::vector<std::string>& names, bool allows_pairs) const {
  for (const auto& [name, value] : parameters_) {
    if (std::ranges::find(names, name) == names.end()) {
      const std::optional<std::size_t> nearest = nearest_name(name, names);
      throw error(fmt::format("found the unknown parameter {}{}, but this family takes {}{}", in_quotes(name),
                              nearest ? fmt::format(" (did you mean \"{}\"?)", names[*nearest]) : "",
                              allows_pairs ? "pairs of numbers, " : "", listed(names)));
    }
  }
  if (!allows_pairs && !pairs_.empty()) {
    throw error(fmt::format("found {}={}, but this family takes {}", pairs_.front().first,
                            pairs_.front().second, listed(names)));
  }
}

std::optional<double> spec_arguments::take(std::string_view name) {
  const auto found = std::ranges::find(parameters_, name, &std::pair<std::string, double>::first);
  if (found == parameters_.end()) {
    return std::nullopt;
  }
  const double value = found->second;
  parameters_.erase(found);
  return value;
}

double spec_arguments::require(std::string_view name) {
  if (const std::optional<double> value = take(name)) {
    return *value;
  }
  throw error(fmt::format("the parameter \"{}\" is missing", name));
}

std::vector<std::pair<double, double>> spec_arguments::require_pairs() {
  if (pairs_.empty()) {
    throw error("expected pairs of numbers, but found none");
  }
  return std::move(pairs_);
}

input_error spec_arguments::error(std::string_view what) const {
  return input_error{fmt::format("{}; write it as in {}", what, usage_)};
}

}  // namespace planner::reading
