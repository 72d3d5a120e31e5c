#pragma once

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdint>
#include <optional>
#include <utility>

#include <newsvendor/model/real.hpp>
#include <newsvendor/model/status.hpp>
#include <newsvendor/multi/plan.hpp>
#include <newsvendor/multi/solve_options.hpp>

namespace newsvendor::detail {

inline double relative_gap(double value, double bound) {
  return std::abs(value - bound) / std::max(1.0, std::abs(value));
}

inline bool was_interrupted(status ending) {
  return ending == status::stopped || ending == status::time_limit;
}

/// The work that has gone into a plan.
struct search_effort {
  solve_route route = solve_route::column_generation;
  std::int64_t rounds = 0;
  std::int64_t nodes = 0;

  /// The route that is reported is the outermost.
  void take(solve_route taken) { route = std::max(route, taken); }

  void write_to(plan& result) const {
    result.route = route;
    result.rounds = rounds;
    result.nodes = nodes;
  }
};

/// The caller's clock, stop request and callback, and the tally of the work done under them.
class search_control {
 public:
  explicit search_control(const solve_options& options) : options_(&options) {}

  [[nodiscard]] const solve_options& options() const { return *options_; }

  [[nodiscard]] search_effort& effort() const { return effort_; }

  /// `stopped` or `time_limit`, once the search must end.
  [[nodiscard]] std::optional<status> interruption() const {
    if (stop_requested(*options_)) {
      return status::stopped;
    }
    if (options_->time_limit && elapsed() >= *options_->time_limit) {
      return status::time_limit;
    }
    return std::nullopt;
  }

  /// For a solve whose objective is not the caller's.
  void hide_values() { hides_values_ = true; }

  /// `value` is infinite while there is no plan. `sense` turns it into the model's objective.
  void report(double value, double bound, double sense) const {
    if (!options_->on_progress) {
      return;
    }
    progress state{.elapsed = elapsed()};
    if (value < infinity() && bound > -infinity() && !hides_values_) {
      state.objective = sense * value;
      state.gap = relative_gap(value, std::min(value, bound));
    }
    options_->on_progress(state);
  }

 private:
  [[nodiscard]] std::chrono::duration<double> elapsed() const {
    return std::chrono::steady_clock::now() - start_;
  }

  const solve_options* options_;
  mutable search_effort effort_;
  bool hides_values_ = false;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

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
    if (stop_requested(options_)) {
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
