#pragma once

#include <chrono>
#include <functional>
#include <optional>
#include <version>
#ifdef __cpp_lib_jthread
#include <stop_token>
#endif

#include <newsvendor/model/errors.hpp>

namespace newsvendor {

/// The state of a running solve.
struct progress {
  std::chrono::duration<double> elapsed{};
  std::optional<double> objective{};  ///< Of the best plan so far, once there is one.
  std::optional<double> gap{};        ///< Of that plan.
};

struct solve_options {
  /// End as soon as the gap is at most this. Unset, the solver proves 1e-8; with packs, it settles for 1e-4
  /// if a short search does not get there. If `time_limit` is unset too, a search in packs gives up after
  /// some ten seconds' work, as `stalled` and with its best plan.
  std::optional<double> gap{};
  std::optional<std::chrono::duration<double>> time_limit{};
#ifdef __cpp_lib_jthread
  std::stop_token stop{};  ///< Only where the standard library has it; `should_stop` is everywhere.
#endif
  /// Called on the caller's thread after each round.
  std::function<void(const progress&)> on_progress{};
  /// With OpenMP, the most threads to use; 0 leaves it to OpenMP. The result does not depend on it.
  int threads = 0;
  /// Polled often, by one thread at a time. Once it returns true it must go on doing so, and the solve ends
  /// as `stopped`.
  std::function<bool()> should_stop{};
};

inline void validate(const solve_options& options) {
  if (options.gap) {
    detail::require_non_negative("gap", *options.gap);
  }
  if (options.time_limit) {
    const double seconds = options.time_limit->count();
    detail::require(seconds >= 0, "time_limit", seconds, "must be at least 0 seconds");
  }
  detail::require(options.threads >= 0, "threads", options.threads, "must be at least 0");
}

namespace detail {

inline bool can_be_stopped(const solve_options& options) {
#ifdef __cpp_lib_jthread
  if (options.stop.stop_possible()) {
    return true;
  }
#endif
  return static_cast<bool>(options.should_stop);
}

inline bool stop_requested(const solve_options& options) {
#ifdef __cpp_lib_jthread
  if (options.stop.stop_requested()) {
    return true;
  }
#endif
  return options.should_stop && options.should_stop();
}

}  // namespace detail
}  // namespace newsvendor
