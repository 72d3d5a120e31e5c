#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <span>
#include <vector>

#include <newsvendor/model/loss.hpp>
#include <newsvendor/model/real.hpp>
#include <newsvendor/multi/detail/common/weighted_quantile.hpp>

namespace newsvendor::detail {

/// Adds up the weights of equal demands in a sorted list, and returns the part that is left.
inline std::span<const weighted_value> merge_equal_demands(std::span<weighted_value> sorted) {
  std::size_t last = 0;
  for (std::size_t next = 1; next < sorted.size(); ++next) {
    if (sorted[next].value == sorted[last].value) {
      sorted[last].weight += sorted[next].weight;
    } else {
      sorted[++last] = sorted[next];
    }
  }
  return sorted.first(std::min(last + 1, sorted.size()));
}

/// One product's demand over many scenarios, as the piecewise linear function  x ↦ Σ weight·[x − demand]⁺.
class demand_curve {
 public:
  struct corner {
    double demand = 0;
    double mass = 0;      ///< The weight at or below this demand: the slope from here on.
    double leftover = 0;  ///< The function's value here.
  };

  demand_curve() = default;

  /// From distinct demands in rising order. All weights are multiplied by `unit`.
  demand_curve(std::span<const weighted_value> sorted, double unit) {
    corners_.reserve(sorted.size());
    double weight = 0;
    corner last{.demand = sorted.empty() ? 0 : sorted.front().value};
    for (const weighted_value& next : sorted) {
      weight += next.weight;
      moment_ += next.weight * next.value;
      last = {next.value, weight * unit, last.leftover + last.mass * (next.value - last.demand)};
      corners_.push_back(last);
    }
    moment_ *= unit;
  }

  [[nodiscard]] std::span<const corner> corners() const { return corners_; }
  [[nodiscard]] bool empty() const { return corners_.empty(); }
  [[nodiscard]] double mass() const { return empty() ? 0 : corners_.back().mass; }
  [[nodiscard]] double moment() const { return moment_; }

  /// The number of leading corners for which `holds` is true. Most answers lie near the last, so the search
  /// looks there first and spares the cache. One curve is therefore not to be searched by two threads at
  /// once.
  template <std::predicate<const corner&> Predicate>
  [[nodiscard]] std::size_t count_while(Predicate holds) const {
    constexpr std::size_t window = 16;
    if (corners_.size() <= 2 * window) {
      return empty() ? 0 : bisect(0, corners_.size(), holds);
    }
    const std::size_t start = window_start_;  // The predicate may itself search this curve.
    if (holds(corners_[start]) && !holds(corners_[start + window])) {
      return bisect(start + 1, window, holds);
    }
    const std::size_t count = bisect(0, corners_.size(), holds);
    window_start_ = std::clamp(count, window / 2, corners_.size() - window) - window / 2;
    return count;
  }

  [[nodiscard]] std::size_t count_up_to(double x) const {
    return count_while([x](const corner& at) { return at.demand <= x; });
  }

  /// The demand of a corner, or infinity past the last.
  [[nodiscard]] double demand_at(std::size_t index) const {
    return index < corners_.size() ? corners_[index].demand : infinity();
  }

  /// The least demand at or below which the weight is at least `mass`, or infinity.
  [[nodiscard]] double quantile(double mass) const {
    return demand_at(count_while([mass](const corner& at) { return at.mass < mass; }));
  }

  /// The function at x, with its slopes on either side.
  struct tangent {
    double x = 0;
    double leftover = 0;
    double mass_below = 0;
    double mass_up_to = 0;
  };

  [[nodiscard]] tangent at(double x) const {
    const std::size_t count = count_up_to(x);
    if (count == 0) {
      return {.x = x};
    }
    const corner& last = corners_[count - 1];
    const double mass_before = count > 1 ? corners_[count - 2].mass : 0;
    return {x, last.leftover + last.mass * (x - last.demand), last.demand < x ? last.mass : mass_before,
            last.mass};
  }

  /// The slope of the chord between two points, the left one first.
  [[nodiscard]] static double chord(const tangent& from, const tangent& to) {
    const double slope = (to.leftover - from.leftover) / (to.x - from.x);
    return std::min(std::max(slope, from.mass_up_to), to.mass_below);  // A short chord's slope is noisy.
  }

  /// The slope of the chord of `total_loss`.
  [[nodiscard]] double loss_slope(const loss_slopes<double>& slopes, const tangent& from,
                                  const tangent& to) const {
    const double below = chord(from, to);
    return slopes.overage * below - slopes.underage * (mass() - below);
  }

  /// The weighted sum of the losses.
  [[nodiscard]] double total_loss(const loss_slopes<double>& slopes, double x) const {
    const tangent here = at(x);
    const double shortage =
        here.mass_up_to < mass() ? std::max(0.0, moment_ - mass() * x + here.leftover) : 0;
    return slopes.low * here.leftover + slopes.high * shortage - mass() * (slopes.margin * x + slopes.credit);
  }

 private:
  /// No branch depends on the data.
  template <std::predicate<const corner&> Predicate>
  [[nodiscard]] std::size_t bisect(std::size_t first, std::size_t size, Predicate holds) const {
    for (; size > 1; size -= size / 2) {
      first += static_cast<std::size_t>(holds(corners_[first + size / 2 - 1])) * (size / 2);
    }
    return first + static_cast<std::size_t>(holds(corners_[first]));
  }

  std::vector<corner> corners_;
  double moment_ = 0;
  mutable std::size_t window_start_ = 0;
};

}  // namespace newsvendor::detail
