#pragma once

#include <algorithm>
#include <chrono>
#include <cmath>
#include <optional>

#include <newsvendor/model/real.hpp>
#include <newsvendor/model/status.hpp>
#include <newsvendor/multi/solve_options.hpp>

namespace newsvendor::detail {

inline double relative_gap(double value, double bound) {
  return std::abs(value - bound) / std::max(1.0, std::abs(value));
}

/// The caller's clock, stop token and callback.
class search_control {
 public:
  explicit search_control(const solve_options& options) : options_(&options) {}

  [[nodiscard]] const solve_options& options() const { return *options_; }

  /// `stopped` or `time_limit`, once the search must end.
  [[nodiscard]] std::optional<status> interruption() const {
    if (options_->stop.stop_requested()) {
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
  bool hides_values_ = false;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

}  // namespace newsvendor::detail
