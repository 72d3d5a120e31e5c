#pragma once

#include <algorithm>
#include <boost/math/tools/minima.hpp>
#include <cstddef>
#include <limits>
#include <utility>

#include <newsvendor/demand/detail/law.hpp>
#include <newsvendor/demand/detail/mass_layout.hpp>

// The distribution of a loss when both the stock and demand are random, and independent. With one of them
// held, the loss is a hinge in the other, whose law gives its tail exactly. That is averaged over the first.

namespace newsvendor::detail {

/// A convex function of two straight pieces.
struct hinge {
  double corner;
  double height;  ///< At the corner.
  double left;    ///< The slope before it, which is below the slope after.
  double right;

  [[nodiscard]] double at(double x) const {
    const double slope = x < corner ? left : right;
    return slope == 0 ? height : height + slope * (x - corner);
  }

  /// Where the piece with this slope, or its extension, has this value.
  [[nodiscard]] double crossing(double slope, double value) const {
    return corner + (value - height) / slope;
  }

  template <demand_law Law>
  [[nodiscard]] double chance_above(const Law& law, double value) const {
    if (value < height && left <= 0 && right >= 0) {
      return 1;
    }
    const bool is_past = value < height;  // Then the hinge is monotone, and crosses on its gentler piece.
    const double falling = is_past ? right : left;
    const double rising = is_past ? left : right;
    return (falling < 0 ? law.less_than(crossing(falling, value)).below : 0) +
           (rising > 0 ? law.at_most(crossing(rising, value)).above : 0);
  }

  /// E[hinge − value]⁺.
  template <demand_law Law>
  [[nodiscard]] double excess_over(const Law& law, double value) const {
    const auto before = [&](double fall, double end) { return fall > 0 ? fall * law.leftovers(end) : 0; };
    const auto after = [&](double rise, double start) { return rise > 0 ? rise * law.shortage(start) : 0; };
    if (value >= height) {
      return before(-left, crossing(left, value)) + after(right, crossing(right, value));
    }
    if (right < 0) {
      return before(-right, crossing(right, value)) + before(right - left, corner);
    }
    if (left > 0) {
      return after(left, crossing(left, value)) + after(right - left, corner);
    }
    return height - value + before(-left, corner) + after(right, corner);
  }

  /// The least value that it can take: at an end of the support, or next to the corner.
  template <demand_law Law>
  [[nodiscard]] double least(const Law& law) const {
    const probability<double> split = law.at_most(corner);
    const double below = split.above > 0 ? law.value_at(split) : std::min(corner, greatest_demand(law));
    const double above =
        split.below > 0 ? law.value_at(past_step(split)) : std::max(corner, least_demand(law));
    return std::min({at(least_demand(law)), at(greatest_demand(law)),
                     split.below > 0 ? at(below) : infinity(), split.above > 0 ? at(above) : infinity()});
  }

  template <demand_law Law>
  [[nodiscard]] double greatest(const Law& law) const {
    return std::max(at(least_demand(law)), at(greatest_demand(law)));
  }
};

/// constant − unit_value·stock + low·[stock − demand]⁺ + high·[demand − stock]⁺, where the stock is
/// on_hand + yield·order and the order is above 0.
struct joint_loss {
  double on_hand = 0;
  double order = 0;
  double low = 0;
  double high = 0;
  double unit_value = 0;
  double constant = 0;

  [[nodiscard]] hinge in_demand(double yield) const {
    const double stock = on_hand + yield * order;
    return {stock, constant - unit_value * stock, -low, high};
  }

  [[nodiscard]] hinge in_yield(double demand) const {
    return {(demand - on_hand) / order, constant - unit_value * demand, -(high + unit_value) * order,
            (low - unit_value) * order};
  }
};

/// It refers to both laws, and is for one thread.
template <demand_law Law>
class joint_law {
 public:
  /// A chance places the VaR, whose error moves the CVaR only in the second order.
  static constexpr double chance_tolerance = 1e-9;

  joint_law(const Law& demand, const Law& yield)
      : demand_(&demand), yield_(&yield), held_(yield, most_yield_atoms) {
    // A sum over discrete demand is exact, where the integral over the yield would have many steps. And
    // what is held needs only its quantiles, which are kept.
    const bool is_demand_slow = !is_closed_form(demand) && is_closed_form(yield);
    if (is_demand_slow || !held_.is_discrete()) {
      if (mass_layout<Law> days(demand, most_demand_atoms); is_demand_slow || days.is_discrete()) {
        held_ = std::move(days);
        holds_demand_ = true;
        unseen_ = unseen_demand(demand);
      }
    }
  }

  [[nodiscard]] double chance_above(const joint_loss& loss, double value) const {
    const auto chance = [&](double held) { return given(loss, held).chance_above(unheld(), value); };
    return std::min(held_.mean(chance, chance_tolerance), 1.0);
  }

  /// Infinite if it does not exist.
  [[nodiscard]] double excess_over(const joint_loss& loss, double value) const {
    const auto excess = [&](double held) { return given(loss, held).excess_over(unheld(), value); };
    const double mean = held_.mean(excess, excess_tolerance) +
                        (loss.low > 0 ? loss.low * unseen_.leftovers : 0) +
                        (loss.high > 0 ? loss.high * unseen_.shortage : 0);
    return is_finite(mean) ? mean : infinity();
  }

  [[nodiscard]] double least(const joint_loss& loss) const {
    const auto least_at = [&](double held) { return given(loss, held).least(unheld()); };
    double found = infinity();
    for (const auto& each : held_.atoms()) {
      found = std::min(found, least_at(each.value));
    }
    if (!held_.is_discrete()) {
      // The loss rises with any demand outside the range of the stock.
      const Law& law = holds_demand_ ? *demand_ : *yield_;
      const double from =
          std::clamp(holds_demand_ ? loss.on_hand : 0, least_demand(law), greatest_demand(law));
      const double to =
          std::clamp(holds_demand_ ? loss.on_hand + loss.order : 1, least_demand(law), greatest_demand(law));
      found = std::min({found, least_at(from), least_at(to)});
      if (is_finite(found)) {
        const int bits = std::numeric_limits<double>::digits;
        found = std::min(found, boost::math::tools::brent_find_minima(least_at, from, to, bits).second);
      }
    }
    return found;
  }

  /// The loss is convex in both, so it is greatest at their ends.
  [[nodiscard]] double greatest(const joint_loss& loss) const {
    return std::max(loss.in_demand(least_demand(*yield_)).greatest(*demand_),
                    loss.in_demand(greatest_demand(*yield_)).greatest(*demand_));
  }

 private:
  /// Only against a law without end: a sample of yields is summed whole.
  static constexpr std::size_t most_yield_atoms = 1U << 20U;
  /// With the lumps between them, about as many terms as a quadrature over a step takes.
  static constexpr std::size_t most_demand_atoms = 1U << 11U;
  /// The order of least cost has half the digits of the cost. The estimate is that of the coarser rule.
  static constexpr double excess_tolerance = 1e-12;

  /// The parts of the mean in the tails that the layout leaves out. Only a heavy tail has any to speak of.
  static mismatch<double> unseen_demand(const Law& demand) {
    const double mass = mass_layout<Law>::unseen_mass;
    const double lowest = demand.value_at(probability<double>::from_below(mass));
    const double highest = demand.value_at(probability<double>::from_above(mass));
    return {
        is_finite(least_demand(demand)) ? 0 : demand.leftovers(lowest) + mass * positive_part(-lowest),
        is_finite(greatest_demand(demand)) ? 0 : demand.shortage(highest) + mass * positive_part(highest)};
  }

  [[nodiscard]] hinge given(const joint_loss& loss, double held) const {
    return holds_demand_ ? loss.in_yield(held) : loss.in_demand(held);
  }
  [[nodiscard]] const Law& unheld() const { return holds_demand_ ? *yield_ : *demand_; }

  const Law* demand_;
  const Law* yield_;
  mass_layout<Law> held_;
  bool holds_demand_ = false;
  mismatch<double> unseen_{};
};

}  // namespace newsvendor::detail
