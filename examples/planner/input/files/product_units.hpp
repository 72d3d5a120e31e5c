#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "planner/input/table/number_reader.hpp"

namespace planner::reading {

/// What a column of the products file holds.
enum class figure_kind { money, units, units_per_pack, share };

/// Checks the units in the headings of a products file. No figure is converted, so all must be in one
/// currency and one measure.
class product_units {
 public:
  product_units(const table& rows, number_reader& numbers) : rows_(rows), numbers_(numbers) {}

  /// Throws if dropping the unit of this column's heading could change the meaning of its figures.
  void check(std::size_t column, figure_kind kind);

 private:
  void add_measure(const std::string& measure, std::size_t column);

  const table& rows_;
  number_reader& numbers_;
  std::string measure_;
  std::optional<std::size_t> measured_column_;
};

}  // namespace planner::reading
