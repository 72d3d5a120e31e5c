#pragma once

#include <algorithm>
#include <chrono>
#include <functional>
#include <utility>

#include <newsvendor/model/objectives.hpp>
#include <newsvendor/model/status.hpp>
#include <newsvendor/multi/assortment.hpp>
#include <newsvendor/multi/plan.hpp>
#include <newsvendor/multi/scenarios.hpp>
#include <newsvendor/multi/solve.hpp>
#include <newsvendor/multi/solve_options.hpp>
#include <newsvendor/simplex/simplex_solver.hpp>

namespace newsvendor::detail {

/// `solve` with its simplex and objective chosen, so that its callers are compiled once.
using plan_solver = std::function<plan(const assortment&, const scenarios&, const solve_options&)>;

template <simplex_solver Simplex, plan_objective Objective>
plan_solver solver_for(const Objective& objective) {
  return [objective](const assortment& shop, const scenarios& history, const solve_options& options) {
    return newsvendor::solve<Simplex>(shop, history, objective, options);
  };
}

inline bool was_interrupted(status ending) {
  return ending == status::stopped || ending == status::time_limit;
}

/// One time limit for many solves.
class shared_budget {
 public:
  explicit shared_budget(solve_options options) : options_(std::move(options)) { validate(options_); }

  /// The options for the next solve.
  [[nodiscard]] solve_options remaining() const {
    solve_options rest = options_;
    if (rest.time_limit) {
      const std::chrono::duration<double> left =
          *rest.time_limit - (std::chrono::steady_clock::now() - started_);
      rest.time_limit = std::max(left, std::chrono::duration<double>::zero());
    }
    return rest;
  }

  /// `stopped` or `time_limit` once no further solve should start, and otherwise `optimal`.
  [[nodiscard]] status state() const {
    if (options_.stop.stop_requested()) {
      return status::stopped;
    }
    return remaining().time_limit == std::chrono::duration<double>::zero() ? status::time_limit
                                                                           : status::optimal;
  }

  [[nodiscard]] bool spent() const { return was_interrupted(state()); }

 private:
  solve_options options_;
  std::chrono::steady_clock::time_point started_ = std::chrono::steady_clock::now();
};

}  // namespace newsvendor::detail
