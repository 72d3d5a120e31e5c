#pragma once

// What both routes to a plan must agree on.

namespace newsvendor::detail {

/// The gap at which a plan is called optimal.
inline constexpr double optimal_gap = 1e-8;

/// The gap that a search in whole packs settles for, unless the caller sets one or a short search does
/// better.
inline constexpr double default_pack_gap = 1e-4;

/// How near to whole a number of packs must be, for its size: 0.3 is three packs of 0.1, though not in
/// binary.
inline constexpr double whole_pack_tolerance = 1e-12;

/// The largest sum of money or of stock that the solver takes, so that no product of two overflows.
inline constexpr double largest_sum = 1e150;

}  // namespace newsvendor::detail
