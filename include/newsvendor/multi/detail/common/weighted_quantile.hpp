#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <span>

#include <newsvendor/model/real.hpp>

namespace newsvendor::detail {

struct weighted_value {
  double value = 0;
  double weight = 0;
};

/// The neighbouring values between which a condition becomes true.
template <class Sum>
struct quantile_bracket {
  double below = -infinity();   ///< The greatest value at which it fails.
  double reached = infinity();  ///< The least at which it holds.
  Sum weight_below{};           ///< At or below `below`.
  double weight_above = 0;      ///< The rest, summed by itself, so that a small one keeps its digits.
};

/// A weighted quickselect, in linear time. `reaches(value, weight at or below it, weight above it)` must rise
/// with the value. `list` is used up, and `spare` is at least as long. Each entry is written to both sides
/// and kept on one, so that no branch depends on it.
template <class Sum = double, std::predicate<double, const Sum&, double> Reaches>
quantile_bracket<Sum> weighted_quantile(std::span<weighted_value> list, std::span<weighted_value> spare,
                                        const Reaches& reaches) {
  quantile_bracket<Sum> found;
  while (!list.empty()) {
    const double one = list[list.size() / 4].value;
    const double other = list[3 * list.size() / 4].value;
    const double pivot =
        std::max(std::min(one, other), std::min(std::max(one, other), list[list.size() / 2].value));
    std::size_t lower = 0;
    std::size_t higher = 0;
    Sum up_to = found.weight_below;
    double from = found.weight_above;
    double above = from;
    for (const weighted_value entry : list) {
      list[lower] = spare[higher] = entry;
      lower += static_cast<std::size_t>(entry.value < pivot);
      higher += static_cast<std::size_t>(entry.value > pivot);
      up_to += static_cast<double>(entry.value <= pivot) * entry.weight;
      from += static_cast<double>(entry.value >= pivot) * entry.weight;
      above += static_cast<double>(entry.value > pivot) * entry.weight;
    }
    if (reaches(pivot, up_to, above)) {
      found.weight_above = from;
      found.reached = pivot;
      list = list.first(lower);
    } else {
      found.below = pivot;
      found.weight_below = up_to;
      list = list.first(higher);
      std::copy_n(spare.begin(), higher, list.begin());
    }
  }
  return found;
}

}  // namespace newsvendor::detail
