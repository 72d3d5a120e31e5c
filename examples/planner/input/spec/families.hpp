#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "planner/core/input_error.hpp"
#include "planner/input/spec.hpp"

namespace planner::reading {

/// What follows the colon of a SPEC: `name=number` for parameters, and `number=number` for the rows of a
/// table. Each is taken once, so that what is left over can be refused.
class spec_arguments {
 public:
  /// `usage` is an example of the family, for messages.
  spec_arguments(std::string_view text, std::string_view usage);

  double require(std::string_view name);
  std::optional<double> take(std::string_view name);
  std::vector<std::pair<double, double>> require_pairs();

  /// Throws if an argument is not one of these parameters, before a missing one could hide the slip.
  void allow_only(const std::vector<std::string>& names, bool allows_pairs) const;

 private:
  void add(std::string_view argument);
  [[nodiscard]] input_error error(std::string_view what) const;

  std::string_view usage_;
  std::vector<std::pair<std::string, double>> parameters_;
  std::vector<std::pair<double, double>> pairs_;
};

struct family {
  /// A SPEC of this family. It also gives its name and the names of its parameters.
  std::string_view example;
  /// Takes the family's own arguments. Throws `newsvendor::invalid_argument` for values that it cannot have.
  demand_spec (*make)(spec_arguments&);

  [[nodiscard]] std::string_view name() const { return example.substr(0, example.find(':')); }
};

std::span<const family> families();

}  // namespace planner::reading
