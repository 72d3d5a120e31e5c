#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "input/scratch_file.hpp"
#include "planner/cli/option_values.hpp"
#include "planner/core/wording.hpp"
#include "planner/input/shop.hpp"
#include "planner/input/spec.hpp"
#include "support/catch.hpp"

// The readers, on text in place of paths.

namespace input_test {

using planner::file_at;
using support::contains;
using days = std::vector<std::vector<double>>;
using texts = std::vector<std::string>;

inline const planner::history_request by_date{.dates_matter = true};

inline planner::read_options option(std::string_view flag, const std::string& value) {
  planner::read_options options;
  planner::set_read_option(options, flag, value);
  return options;
}

inline planner::sales_history read_demand(std::string_view text, const texts& products = {"rye", "bun"},
                                          const planner::history_request& request = {},
                                          const planner::read_options& options = {}) {
  return planner::read_history(scratch_file(text).source(), products, request, options);
}

inline planner::sales_history read_one(std::string_view text, const std::string& column = "",
                                       const planner::read_options& options = {}) {
  return planner::read_one_history(scratch_file(text).source(), column, {}, options);
}

inline planner::loaded_shop read_shop(std::string_view products, std::string_view limits = "",
                                      std::string_view demand = "rye,bun\n1,2\n",
                                      const planner::read_options& options = {}) {
  const scratch_file limits_file(limits);
  return planner::read_shop({.demand = scratch_file(demand).source(),
                             .products = scratch_file(products).source(),
                             .limits = limits.empty() ? planner::source() : limits_file.source()},
                            {}, options);
}

inline days rows_of(const planner::day_matrix& matrix) {
  days rows;
  for (Eigen::Index row = 0; row < matrix.rows(); ++row) {
    rows.emplace_back(matrix.data() + row * matrix.cols(), matrix.data() + (row + 1) * matrix.cols());
  }
  return rows;
}

inline days demand_of(const planner::sales_history& history) { return rows_of(history.demand); }

inline texts dates_of(const planner::sales_history& history) {
  texts dates;
  for (const std::chrono::sys_days day : history.dates) {
    dates.push_back(planner::date_text(day));
  }
  return dates;
}

template <class Result>
std::string notes_of(const Result& result) {
  std::string all;
  for (const std::string& note : result.notes) {
    all += note + '\n';
  }
  return all;
}

inline std::string warnings_of(const planner::sales_history& history) {
  return notes_of(planner::sales_history{.notes = history.warnings});
}

}  // namespace input_test

/// Checks that the expression throws `input_error`, and that its message holds the text.
#define CHECK_REFUSED(expression, text)                                                          \
  CHECK_THROWS_MATCHES(expression, planner::input_error,                                         \
                       Catch::Matchers::Predicate<planner::input_error>(                         \
                           [wanted = std::string(text)](const planner::input_error& error) {     \
                             UNSCOPED_INFO(error.what());                                        \
                             return std::string(error.what()).find(wanted) != std::string::npos; \
                           },                                                                    \
                           std::string("says ") + (text)))
