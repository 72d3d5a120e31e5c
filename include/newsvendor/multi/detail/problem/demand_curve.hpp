#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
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
///
/// A corner takes three times the memory of a demand. So a thinned curve keeps only some, and works out those
/// between from the demands themselves, which it refers to by scenario.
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

  /// A demand and its scenario.
  struct ranked_demand {
    double value = 0;
    std::size_t scenario = 0;
  };

  /// The demand of each scenario, and its probability unless that is null. They must outlive a thinned curve.
  struct source {
    const double* demands = nullptr;
    const double* probabilities = nullptr;
    double unit = 1;  ///< All weights are multiplied by this.

    [[nodiscard]] double weight(std::size_t scenario) const {
      return probabilities == nullptr ? 1 : probabilities[scenario];
    }
  };

  static constexpr std::size_t most_scenarios_to_thin =
      50'000;  ///< Their numbers, and the corners', fit 16 bits.

  /// From all the scenarios in rising order of demand. Fewer than `stride` lie between two corners that are
  /// kept.
  demand_curve(std::span<const ranked_demand> sorted, const source& from, std::size_t stride)
      : source_(from) {
    const std::size_t most_corners = sorted.size() / stride + 2;
    corners_.reserve(most_corners);
    if (stride > 1) {
      skipped_.reserve(most_corners + sorted.size());
      skipped_.resize(most_corners);
    }
    double weight = 0;
    corner last{.demand = sorted.front().value};
    for (std::size_t first = 0, end = 0, kept_end = 0; first < sorted.size(); first = end) {
      const double demand = sorted[first].value;
      do {
        weight += from.weight(sorted[end].scenario);
        moment_ += from.weight(sorted[end].scenario) * demand;
      } while (++end < sorted.size() && sorted[end].value == demand);
      last = {demand, weight * from.unit, last.leftover + last.mass * (demand - last.demand)};
      if (first == 0 || end == sorted.size() || end - kept_end >= stride) {
        for (const ranked_demand& between : sorted.subspan(kept_end, first - kept_end)) {
          skipped_.push_back(static_cast<std::uint16_t>(between.scenario));
        }
        if (stride > 1) {
          skipped_[corners_.size()] = static_cast<std::uint16_t>(skipped_.size());
        }
        corners_.push_back(last);
        kept_end = end;
      }
    }
    moment_ *= from.unit;
  }

  [[nodiscard]] double largest() const { return empty() ? -infinity() : corners_.back().demand; }
  [[nodiscard]] bool empty() const { return corners_.empty(); }
  [[nodiscard]] double mass() const { return empty() ? 0 : corners_.back().mass; }
  [[nodiscard]] double moment() const { return moment_; }

  /// Past either end of the curve, a corner's demand is infinite.
  struct neighbours {
    corner before;
    corner after;
  };

  /// The last corner for which `holds` is true, and the first for which it is not.
  template <std::predicate<const corner&> Predicate>
  [[nodiscard]] neighbours split(Predicate holds) const {
    const std::size_t count = count_while(holds);
    if (count == 0) {
      return {{.demand = -infinity()}, empty() ? corner{.demand = infinity()} : corners_.front()};
    }
    if (count == corners_.size()) {
      return {corners_.back(), {.demand = infinity(), .mass = mass()}};
    }
    corner before = corners_[count - 1];
    if (!skipped_.empty()) {
      double weight = 0;
      for (std::size_t next = skipped_[count - 1], end = skipped_[count]; next < end;) {
        const double demand = source_.demands[skipped_[next]];
        do {
          weight += source_.weight(skipped_[next]);
        } while (++next < end && source_.demands[skipped_[next]] == demand);
        const corner after{demand, corners_[count - 1].mass + weight * source_.unit,
                           before.leftover + before.mass * (demand - before.demand)};
        if (!holds(after)) {
          return {before, after};
        }
        before = after;
      }
    }
    return {before, corners_[count]};
  }

  /// The greatest demand that is at most x, and the least that is more.
  [[nodiscard]] neighbours around(double x) const {
    return split([x](const corner& at) { return at.demand <= x; });
  }

  /// The least demand at or below which the weight is at least `mass`, or infinity.
  [[nodiscard]] double quantile(double mass) const {
    return split([mass](const corner& at) { return at.mass < mass; }).after.demand;
  }

  /// The function at x, with its slopes on either side.
  struct tangent {
    double x = 0;
    double leftover = 0;
    double mass_below = 0;
    double mass_up_to = 0;
    double shortage = 0;  ///< Σ weight·[demand − x]⁺
  };

  [[nodiscard]] tangent at(double x) const {
    const auto [before, after] = split([x](const corner& at) { return at.demand < x; });
    // The shortage is measured from the next corner, so it keeps its digits as it nears 0.
    const double beyond =
        after.mass < mass() ? std::max(0.0, moment_ - mass() * after.demand + after.leftover) : 0;
    return {.x = x,
            .leftover = before.mass > 0 ? before.leftover + before.mass * (x - before.demand) : 0,
            .mass_below = before.mass,
            .mass_up_to = after.demand == x ? after.mass : before.mass,
            .shortage = before.mass < mass() ? beyond + (mass() - before.mass) * (after.demand - x) : 0};
  }

  /// The slope of `total_loss` where so much of the weight lies below x.
  [[nodiscard]] double loss_slope(const loss_slopes<double>& slopes, double mass_below) const {
    return slopes.overage * mass_below - slopes.underage * (mass() - mass_below);
  }

  /// The slope of its chord between two points, the left one first. A short chord's slope is noisy, and is
  /// held between those at its ends.
  [[nodiscard]] double loss_slope(const loss_slopes<double>& slopes, const tangent& from,
                                  const tangent& to) const {
    const double rise =
        slopes.overage * (to.leftover - from.leftover) + slopes.underage * (to.shortage - from.shortage);
    return std::min(std::max(rise / (to.x - from.x), loss_slope(slopes, from.mass_up_to)),
                    loss_slope(slopes, to.mass_below));
  }

  /// The weighted sum of the losses.
  [[nodiscard]] double total_loss(const loss_slopes<double>& slopes, double x) const {
    const tangent here = at(x);
    return slopes.low * here.leftover + slopes.high * here.shortage -
           mass() * (slopes.margin * x + slopes.credit);
  }

 private:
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

  /// No branch depends on the data.
  template <std::predicate<const corner&> Predicate>
  [[nodiscard]] std::size_t bisect(std::size_t first, std::size_t size, Predicate holds) const {
    for (; size > 1; size -= size / 2) {
      first += static_cast<std::size_t>(holds(corners_[first + size / 2 - 1])) * (size / 2);
    }
    return first + static_cast<std::size_t>(holds(corners_[first]));
  }

  std::vector<corner> corners_;
  /// Empty, or first for each corner an index into the rest: the end of the scenarios that were skipped
  /// before it.
  std::vector<std::uint16_t> skipped_;
  source source_;
  double moment_ = 0;
  mutable std::size_t window_start_ = 0;
};

}  // namespace newsvendor::detail
