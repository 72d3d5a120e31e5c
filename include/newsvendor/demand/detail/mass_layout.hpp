#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <limits>
#include <numbers>
#include <optional>
#include <utility>
#include <vector>

#include <newsvendor/demand/detail/law.hpp>
#include <newsvendor/model/detail/compensated_sum.hpp>

// The means of many functions of one variable. Its atoms are summed. The rest of its mass is integrated over
// the log-odds of the level, in which quantile functions are smooth out to their ends.
//
// The functions have kinks and steps. The rule is Clenshaw and Curtis's, which has nodes on a panel's ends:
// Boost's Gauss-Kronrod has none, and so overlooks a step next to one. Every mean halves the same panels, so
// their quantiles, which may be slow to compute, are kept.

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

  /// Past `most_atoms`, the remaining ones are integrated as if they were not.
  mass_layout(const Law& law, std::size_t most_atoms) : law_(&law) {
    std::vector<stretch> open{{{0, 1}, {1, 0}}};
    while (!open.empty()) {
      const stretch part = open.back();
      open.pop_back();
      if (part.mass() < unseen_mass) {
        continue;
      }
      const double value = law.value_at(part.at(0));
      const stretch at_value{law.less_than(value), law.at_most(value)};
      if (atoms_.size() < most_atoms && at_value.mass() > least_atom_share * part.mass()) {
        atoms_.push_back({value, at_value.mass()});
        open.push_back({part.from, at_value.from});
        open.push_back({at_value.to, part.to});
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
    for (int splits = 0; splits < most_splits && error > tolerance * total.value() + unseen_mass; ++splits) {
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
  /// Beyond these log-odds lies `unseen_mass`, a fiftieth of a rounding of the whole.
  static constexpr double deepest_odds = 40;
  static constexpr double unseen_mass = 4e-18;
  /// A step takes about 35. Only a staircase of thousands needs more, and its error is then about 1e-7.
  static constexpr int most_splits = 400;

  struct stretch {
    level from;
    level to;

    [[nodiscard]] double mass() const { return mass_between(from, to); }
    [[nodiscard]] level at(double log_odds) const {
      return {from.below + mass() / (1 + std::exp(-log_odds)), to.above + mass() / (1 + std::exp(log_odds))};
    }
  };

  struct panel {
    std::size_t part;
    double centre;
    double radius;
    std::array<atom, intervals + 1> nodes{};  ///< The mass is that per unit of the rule's own variable.
    std::optional<std::size_t> first_half{};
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

  void add_panel(std::size_t part, double centre, double radius) const {
    panel made{part, centre, radius};
    for (std::size_t node = 0; node <= intervals; ++node) {
      const double odds =
          centre + radius * std::cos(std::numbers::pi * static_cast<double>(node) / intervals);
      made.nodes[node] = {law_->value_at(stretches_[part].at(odds)),
                          radius * stretches_[part].mass() / (2 + 2 * std::cosh(odds))};
    }
    panels_.push_back(made);
  }

  /// Each stretch starts as its two halves, made when first needed.
  std::size_t first_panels() const {
    for (std::size_t index = panels_.size(); index < 2 * stretches_.size(); ++index) {
      add_panel(index / 2, (index % 2 == 0 ? -deepest_odds : deepest_odds) / 2, deepest_odds / 2);
    }
    return 2 * stretches_.size();
  }

  std::size_t first_half_of(std::size_t index) const {
    if (const std::optional<std::size_t> known = panels_[index].first_half) {
      return *known;
    }
    const std::size_t first = panels_.size();
    const double radius = panels_[index].radius / 2;
    add_panel(panels_[index].part, panels_[index].centre - radius, radius);
    add_panel(panels_[index].part, panels_[index].centre + radius, radius);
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
