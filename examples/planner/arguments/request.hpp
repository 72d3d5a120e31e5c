#pragma once

#include <chrono>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include <newsvendor/model/objectives.hpp>
#include <newsvendor/model/product.hpp>
#include <newsvendor/multi/solve_options.hpp>

#include "planner/arguments/command_line.hpp"
#include "planner/input/read_options.hpp"

namespace planner {

namespace nv = newsvendor;

using any_objective = std::variant<nv::mean_cvar, nv::max_expected_profit, nv::min_cvar, nv::min_shortfall,
                                   nv::min_maximal_loss>;

double beta_of(const any_objective& objective);
nv::loss loss_of(const any_objective& objective);

/// Whether it is the greatest expected profit and nothing else.
bool is_classical(const any_objective& objective);

/// As --objective and --loss spell them.
std::string_view name_of(const any_objective& objective);
std::string_view name_of(nv::loss loss);

/// Which days of the history count, and how much.
struct day_choice {
  std::optional<std::chrono::sys_days> for_date{};
  std::optional<std::chrono::sys_days> since{};
  bool skip_closed_days = false;
  std::vector<std::chrono::sys_days> skipped{};
  bool same_weekday = false;
  std::optional<double> half_life{};
  std::vector<std::string> features{};
  /// One for each feature, or empty if the file's own row for the planned day gives them.
  std::vector<double> feature_values{};
  std::size_t neighbours = 100;
};

enum class simplex_choice { builtin, clp, glpk };

struct solver_choice {
  simplex_choice simplex = simplex_choice::builtin;
  bool full_lp = false;
  nv::solve_options options{};
};

/// A command line whose values are valid and make sense together. A path that was not given is empty.
struct request {
  planner::command command = planner::command::plan;

  path_list demand{};
  std::string products{};
  std::string limits{};
  read_options reading{};
  day_choice days{};

  any_objective objective{};
  bool objective_given = false;  ///< Whether any flag chose the objective or gave it a parameter of its own.
  solver_choice solver{};

  nv::product product{};
  std::string column{};
  std::optional<double> at{};
  bool sensitivity = false;
  std::size_t points = 20;
  std::size_t backtest_days = 0;

  bool json = false;
  std::string output{};
  std::string report{};
  std::string write_lp{};

  std::vector<std::string> notes{};  ///< About flags that have no effect.

  /// Whether --demand is a distribution, and not files.
  [[nodiscard]] bool has_spec() const;
};

/// Throws `input_error`, which names the flag at fault.
request interpret(const command_line& line);

}  // namespace planner
