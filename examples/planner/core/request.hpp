#pragma once

#include <array>
#include <chrono>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <newsvendor/model/objectives.hpp>
#include <newsvendor/model/product.hpp>
#include <newsvendor/multi/solve_options.hpp>

#include "planner/core/input_error.hpp"
#include "planner/core/read_options.hpp"

namespace planner {

namespace nv = newsvendor;

using nv::any_objective;

enum class command { order, plan, frontier, backtest, inspect };

double beta_of(const any_objective& objective);
nv::loss loss_of(const any_objective& objective);

/// Whether it is the greatest expected profit and nothing else.
bool is_classical(const any_objective& objective);

// In the order of `any_objective` and `nv::loss`.
inline constexpr auto objective_names =
    std::to_array<std::string_view>({"mean-cvar", "expected-profit", "cvar", "shortfall", "maximal-loss"});
inline constexpr auto loss_names =
    std::to_array<std::string_view>({"net-loss", "total-cost", "excess-cost", "opportunity-cost"});

/// As --objective and --loss spell them.
std::string_view name_of(const any_objective& objective);
std::string_view name_of(nv::loss loss);

/// Which days of the history count, and how they become scenarios.
struct day_choice {
  std::optional<std::chrono::sys_days> for_date{};
  std::optional<std::chrono::sys_days> since{};
  bool skip_closed_days = false;
  std::vector<std::chrono::sys_days> skipped{};
  bool same_weekday = false;
  std::optional<double> half_life{};
  std::vector<std::string> features{};
  /// One for each feature: unset if the file's own row for the planned day gives it.
  std::vector<std::optional<double>> feature_values{};
  std::size_t neighbours = 100;
  bool forecast = false;
  int cover_days = 1;
};

/// What the flags set for every product.
struct common_terms {
  bool whole_units = false;
  double min_service_level = 0;
  double min_fill_rate = 0;
  double yield = 1;

  /// A product keeps its own pack and yield, and the higher of two floors.
  void apply_to(nv::product& item) const;
};

enum class simplex_choice { builtin, clp, glpk };

struct solver_choice {
  simplex_choice simplex = simplex_choice::builtin;
  bool full_lp = false;
  nv::solve_options options{};
};

/// What a front asks of a command. Its values are valid and make sense together.
struct request {
  planner::command command = planner::command::plan;
  std::string spec{};      ///< Set if --demand is a distribution.
  source_list demand{};    ///< Past sales. Beside a `forecast_file`, the files of --history.
  source forecast_file{};  ///< Set if --demand is another tool's forecast.
  std::optional<double> correlation{};
  source_list sold_out{};
  source_list in_stock{};
  source_list delivered{};
  source products{};
  source limits{};
  source suppliers{};
  source own_orders{};  ///< Of `plan --at`.
  read_options reading{};
  day_choice days{};

  any_objective objective{};
  bool objective_given = false;  ///< Whether any flag chose the objective or gave it a parameter of its own.
  solver_choice solver{};

  common_terms terms{};
  bool each_shop = false;
  nv::product product{};
  std::string yield_spec{};  ///< Empty, unless --yield is a distribution.
  std::string column{};
  std::optional<double> at{};
  bool sensitivity = false;
  std::size_t points = 20;
  std::size_t backtest_days = 0;
  int days_ahead = 1;
  bool closed_loop = false;

  bool wants_report = false;  ///< Whether the answer is to hold what only a page shows.
  bool wants_lp = false;

  std::vector<std::string> notes{};  ///< About flags that have no effect.

  /// What `order` calls its product.
  [[nodiscard]] std::string product_name() const { return column.empty() ? demand.front().name : column; }
};

/// For an argument of the library's that has the name of a flag.
input_error flag_error(const nv::invalid_argument& error);

}  // namespace planner
