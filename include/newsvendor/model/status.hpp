#pragma once

#include <string_view>

#include <newsvendor/model/detail/ieee_arithmetic.hpp>

namespace newsvendor {

/// How a solve ended.
enum class status {
  optimal,     ///< Proven best.
  within_gap,  ///< Not proven best, but within the gap that was asked for.
  time_limit,  ///< Time ran out. The result holds the best plan so far, if there is one, and its true gap.
  stopped,     ///< A stop was requested. The result is as for `time_limit`.
  stalled,     ///< Rounding, or a very long search in packs, left the gap open. Otherwise as `time_limit`.
  infeasible,  ///< No order meets every condition.
  unbounded,   ///< The objective keeps improving as an order grows.
};

/// The enumerator's own spelling.
constexpr std::string_view to_string(status value) {
  switch (value) {
    case status::optimal:
      return "optimal";
    case status::within_gap:
      return "within_gap";
    case status::time_limit:
      return "time_limit";
    case status::stopped:
      return "stopped";
    case status::stalled:
      return "stalled";
    case status::infeasible:
      return "infeasible";
    case status::unbounded:
      return "unbounded";
  }
  return "unknown";
}

}  // namespace newsvendor
