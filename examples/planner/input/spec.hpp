#pragma once

#include <optional>
#include <string_view>
#include <variant>

#include <newsvendor/demand/any_demand.hpp>

#include "planner/core/input_error.hpp"

namespace planner {

/// `moments:mean=,sd=`: all that Scarf's distribution-free order needs.
struct demand_moments {
  double mean = 0;
  double sd = 0;
};

/// The demand between the first and the last quantile that a forecast states, after any shift. An end that
/// is stated (probability 0 or 1), or that `min=`, `max=` or `clip=` cuts off, is infinite: nothing was
/// extended there.
struct stated_range {
  double low = 0;
  double high = 0;
};

struct demand_spec {
  std::variant<newsvendor::any_demand, demand_moments> demand;
  std::optional<stated_range> stated{};  ///< Set for a quantile forecast that had to be extended.
};

/// Whether the text looks like a SPEC such as "normal:mean=100,sd=20", and not like the path of a file.
/// A mistyped family counts as a SPEC, so that `parse_spec` can suggest the right one.
bool is_spec(std::string_view text);

/// Throws `input_error`, also for parameters that the family does not allow.
demand_spec parse_spec(std::string_view text);

/// The value of --yield as a SPEC: the distribution of a share. Throws `input_error` if it leaves [0, 1].
newsvendor::any_demand parse_yield_spec(std::string_view text);

/// The same demand, with all below `least` moved up to it.
demand_spec clipped_at(double least, demand_spec spec);

}  // namespace planner
