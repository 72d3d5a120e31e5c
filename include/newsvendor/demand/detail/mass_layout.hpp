#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <numbers>
#include <optional>
#include <queue>
#include <utility>
#include <vector>

#include <newsvendor/demand/detail/law.hpp>
#include <newsvendor/demand/detail/ranges.hpp>
#include <newsvendor/model/detail/compensated_sum.hpp>

// The means of many functions of one variable. Its atoms are summed. The rest of its mass is integrated over
// the log-odds of the level, in which quantile functions are smooth out to their ends.
//
// The functions have kinks and steps. The rule is Clenshaw and Curtis's, which has nodes on a panel's ends:
// Boost's Gauss-Kronrod has none, and so overlooks a step next to one. Every mean halves the same panels, so
// their quantiles, which may be slow to compute, are kept, and are interpolated in a panel once that is
// exact.

namespace newsvendor::detail {

/// The weight of the node cos(π·node / intervals) on [−1, 1], for an even number of intervals.
inline double clenshaw_curtis_weight(std::size_t node, std::size_t intervals) {
  const auto count = static_cast<double>(intervals);
  double sum = 1;
  for (std::size_t term = 2; term <= intervals; term += 2) {
    const double wave = std::cos(std::numbers::pi * static_cast<double>(term * node) / count);
    sum -= (term == intervals ? 1 : 2) * wave / static_cast<double>(term * term - 1);
  }
  return (node == 0 || node == intervals ? 1 : 2) * sum / count;
}

/// It refers to the law, and is for one thread.
template <demand_law Law>
class mass_layout {
  using level = probability<double>;

 public:
  struct atom {
    double value;
    double mass;
  };

  /// Beyond the log-odds `deepest_odds` lies this mass, a fiftieth of a rounding of the whole. It is left
  /// out.
  static constexpr double unseen_mass = 4.25e-18;

  /// Past `most_atoms`, those between two that were found are lumped at their mean. That is exact for a
  /// function that is straight between the two.
  mass_layout(const Law& law, std::size_t most_atoms) : law_(&law) {
    std::priority_queue<gap> open;
    const auto add = [&open](const gap& between) {
      if (between.part.mass() >= unseen_mass) {
        open.push(between);
      }
    };
    add({{{0, 1}, {1, 0}}, least_demand(law), greatest_demand(law)});
    while (!open.empty()) {
      const gap widest = open.top();
      open.pop();
      const stretch& part = widest.part;
      if (atoms_.size() >= most_atoms) {
        atoms_.push_back({mean_in(widest), part.mass()});
        continue;
      }
      const double value = law.value_at(part.at(0));
      const stretch at_value{law.less_than(value), law.at_most(value)};
      if (at_value.mass() > least_atom_share * part.mass()) {
        atoms_.push_back({value, at_value.mass()});
        add({{part.from, at_value.from}, widest.least, value});
        add({{at_value.to, part.to}, value, widest.greatest});
      } else {
        stretches_.push_back(part);
      }
    }
  }

  [[nodiscard]] bool is_discrete() const { return stretches_.empty(); }
  [[nodiscard]] const std::vector<atom>& atoms() const { return atoms_; }

  /// The mean of a function that is not negative, to within the share `tolerance` of it.
  template <std::invocable<double> Function>
  [[nodiscard]] double mean(const Function& function, double tolerance) const {
    compensated_sum<double> total;
    for (const atom& each : atoms_) {
      total += each.mass * function(each.value);
    }
    std::vector<piece> pieces;
    double error = 0;
    const auto add = [&](std::size_t index) {
      const piece found = integrate(index, function);
      total += found.area;
      error += found.error;
      pieces.push_back(found);
      std::push_heap(pieces.begin(), pieces.end());
    };
    for (std::size_t index = 0; index < first_panels(); ++index) {
      add(index);
    }
    for (int splits = most_splits; splits > 0 && error > tolerance * total.value() + unseen_mass; --splits) {
      std::pop_heap(pieces.begin(), pieces.end());
      const piece worst = pieces.back();
      pieces.pop_back();
      total += -worst.area;
      error -= worst.error;
      const std::size_t left = first_half_of(worst.panel);
      add(left);
      add(left + 1);
      if (pieces.front().error == 0) {  // What is left of `error` is its own rounding.
        break;
      }
    }
    return total.value();
  }

 private:
  static constexpr std::size_t intervals = 16;  // The error is the change from half as many.
  /// A law that has only a quantile function gives any point a few roundings of mass.
  static constexpr double least_atom_share = 1e-9;
  static constexpr double deepest_odds = 40;
  /// If a panel foretells its halves to this share, they foretell their own to a rounding.
  static constexpr double interpolation_tolerance = 1e-11;
  static constexpr int most_splits = 400;  // A step takes about 35.

  struct stretch {
    level from;
    level to;

    [[nodiscard]] double mass() const { return mass_between(from, to); }
    [[nodiscard]] level at(double log_odds) const {
      return {from.below + mass() / (1 + std::exp(-log_odds)), to.above + mass() / (1 + std::exp(log_odds))};
    }
  };

  /// The mass between two atoms that have been found.
  struct gap {
    stretch part;
    double least;
    double greatest;

    [[nodiscard]] double size() const { return part.mass() * (greatest - least); }
    bool operator<(const gap& other) const { return size() < other.size(); }
  };

  struct panel {
    std::size_t part;
    double centre;
    double radius;
    std::array<atom, intervals + 1> nodes{};  ///< The mass is that per unit of the rule's own variable.
    std::optional<std::size_t> first_half{};
    bool is_smooth = false;  ///< The polynomial through the nodes is the quantile function.
  };

  struct piece {
    double area;
    double error;
    std::size_t panel;

    bool operator<(const piece& other) const { return error < other.error; }
  };

  struct weight_pair {
    double fine;
    double coarse;
  };

  static std::array<weight_pair, intervals + 1> make_weights() {
    std::array<weight_pair, intervals + 1> weights{};
    for (std::size_t node = 0; node <= intervals; ++node) {
      weights[node] = {clenshaw_curtis_weight(node, intervals),
                       node % 2 == 0 ? clenshaw_curtis_weight(node / 2, intervals / 2) : 0};
    }
    return weights;
  }

  /// The median stands in where the mean would be slow to find.
  [[nodiscard]] double mean_in(const gap& between) const {
    const auto& [part, least, greatest] = between;
    const double past = is_closed_form(*law_) ? area_past(*law_, part.from, least, greatest) : infinity();
    return is_finite(past) ? std::clamp(greatest - past / part.mass(), least, greatest)
                           : law_->value_at(part.at(0));
  }

  static double position_of(std::size_t node) {
    return std::cos(std::numbers::pi * static_cast<double>(node) / intervals);
  }

  /// The barycentric formula for Chebyshev points, at a position in [−1, 1].
  static double interpolate(const panel& known, double position) {
    double sum = 0;
    double weights = 0;
    for (std::size_t node = 0; node <= intervals; ++node) {
      if (position == position_of(node)) {
        return known.nodes[node].value;
      }
      const double weight =
          (node % 2 == 0 ? 1 : -1) * (node % intervals == 0 ? 0.5 : 1) / (position - position_of(node));
      sum += weight * (known.nodes[node].value - known.nodes[0].value);
      weights += weight;
    }
    return known.nodes[0].value + sum / weights;
  }

  /// The lower half of `whole` if `side` is −1, and the upper if it is 1.
  [[nodiscard]] panel half_of(const panel& whole, double side) const {
    panel half{whole.part, whole.centre + side * whole.radius / 2, whole.radius / 2};
    const stretch& part = stretches_[half.part];
    const double size = std::abs(whole.nodes.front().value) + std::abs(whole.nodes.back().value);
    half.is_smooth = size > 0;  // The whole stretch has no nodes to foretell by.
    for (std::size_t node = 0; node <= intervals; ++node) {
      const double odds = half.centre + half.radius * position_of(node);
      const double foretold = interpolate(whole, (side + position_of(node)) / 2);
      const double value = whole.is_smooth ? foretold : law_->value_at(part.at(odds));
      half.is_smooth = half.is_smooth && std::abs(value - foretold) <= interpolation_tolerance * size;
      half.nodes[node] = {value, half.radius * part.mass() / (2 + 2 * std::cosh(odds))};
    }
    return half;
  }

  /// Each stretch starts as its two halves, made when first needed.
  std::size_t first_panels() const {
    for (std::size_t index = panels_.size(); index < 2 * stretches_.size(); ++index) {
      panels_.push_back(half_of({index / 2, 0, deepest_odds}, index % 2 == 0 ? -1 : 1));
    }
    return 2 * stretches_.size();
  }

  std::size_t first_half_of(std::size_t index) const {
    if (const std::optional<std::size_t> known = panels_[index].first_half) {
      return *known;
    }
    const std::size_t first = panels_.size();
    panels_.push_back(half_of(panels_[index], -1));
    panels_.push_back(half_of(panels_[index], 1));
    panels_[index].first_half = first;
    return first;
  }

  template <std::invocable<double> Function>
  [[nodiscard]] piece integrate(std::size_t index, const Function& function) const {
    double fine = 0;
    double coarse = 0;
    for (std::size_t node = 0; const atom& point : panels_[index].nodes) {
      const double height = point.mass * function(point.value);
      fine += weights_[node].fine * height;
      coarse += weights_[node++].coarse * height;
    }
    return {fine, std::abs(fine - coarse), index};
  }

  const Law* law_;
  std::vector<atom> atoms_;
  std::vector<stretch> stretches_;
  std::array<weight_pair, intervals + 1> weights_ = make_weights();
  mutable std::vector<panel> panels_;
};

}  // namespace newsvendor::detail
