#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

#include <newsvendor/multi/detail/common/weighted_quantile.hpp>
#include <newsvendor/multi/detail/problem/feasible_set.hpp>
#include <newsvendor/multi/detail/problem/scenario_model.hpp>

namespace newsvendor::detail {

struct scenario_weight {
  Eigen::Index scenario = 0;
  double weight = 0;
};

struct multipliers {
  double profit_weight = 0;  ///< The goal's, plus the dual of a floor.
  double risk_weight = 0;    ///< The goal's, plus the dual of a ceiling.
  Eigen::VectorXd limits;    ///< The price of using each limit: above 0 only if it has an upper bound.
  /// Each is at most `risk_weight` times its capacity, and together they make up the open weight.
  std::vector<scenario_weight> tail;
};

/// One product's term of the Lagrangian. Its slope at x is a weighted count of the demands below x, less a
/// constant, so its minimiser is a weighted quantile.
class product_lagrangian {
 public:
  product_lagrangian(const scenario_model& model, const order_space& space, const multipliers& duals)
      : model_(&model),
        space_(&space),
        duals_(&duals),
        points_(duals.tail.size()),
        listed_(points_),
        spare_(points_) {
    for (const scenario_weight& entry : duals.tail) {
      tail_weight_ += entry.weight;
    }
  }

  void select(Eigen::Index index) {
    index_ = index;
    item_ = &(*model_)[index];
    curve_weight_ = duals_->profit_weight * item_->net.kink();
    settled_weight_ = duals_->risk_weight * item_->risk.kink();
    balance_ = duals_->profit_weight * item_->net.underage +
               (tail_weight_ + duals_->risk_weight * model_->settled_capacity) * item_->risk.underage;
    magnitude_ = balance_;
    for (Eigen::SparseMatrix<double>::InnerIterator use(space_->uses, index); use; ++use) {
      balance_ -= duals_->limits[use.row()] * use.value();
      magnitude_ += std::abs(duals_->limits[use.row()] * use.value());
    }
    const demand_column demand = model_->column(index);
    for (std::size_t at = 0; at < points_.size(); ++at) {
      points_[at] = {demand[duals_->tail[at].scenario], duals_->tail[at].weight * item_->risk.kink()};
    }
  }

  /// The slope of the chord between two different orders.
  [[nodiscard]] double chord(double one, double other) const {
    const auto [from, to] = std::minmax(one, other);
    double slope = curve_weight_ * demand_curve::chord(item_->demand.at(from), item_->demand.at(to));
    if (!item_->settled.empty()) {
      slope += settled_weight_ * demand_curve::chord(item_->settled.at(from), item_->settled.at(to));
    }
    double leftover = 0;
    for (const weighted_value& point : points_) {
      leftover += point.weight * (to - std::min(std::max(point.value, from), to));
    }
    return slope + leftover / (to - from) - balance_;
  }

  /// How much higher the term is at `to` than at `from`.
  [[nodiscard]] double rise(double from, double to) const {
    return from == to ? 0 : chord(from, to) * (to - from);
  }

  struct response {
    double order = 0;
    double gain = 0;  ///< How much lower the term is there than at the given order.
    /// The least change in the slope that would move the given order, against the slope's whole range. It is
    /// below 0 if the order moves already.
    double slack = 0;
    double error = 0;  ///< The most by which rounding can have understated the gain.
  };

  /// The allowed order that minimises the term; of several, the nearest to `order`.
  response best_response(double order) {
    const side_slopes around = slopes_at(order);
    const double best = minimiser(order, around, 0);
    if (best == infinity()) {
      return {.order = std::max(order, space_->cell(index_, item_->largest).above), .gain = infinity()};
    }
    const pack_cell to = space_->cell(index_, best);
    const pack_cell from = space_->cell(index_, order);
    const double chosen = to.whole() || chord(to.below, to.above) > 0 ? to.below : to.above;
    const double error = flat * magnitude_ * std::max(item_->scale, std::abs(chosen - order));
    if (chosen == order) {
      const double slack = slack_at(order, around);
      const bool is_certain = slack * slope_range() > 4 * flat * magnitude_;
      return {.order = order, .slack = slack, .error = is_certain ? 0 : error};
    }
    const double within = from.whole() ? 0 : (order - from.below) * chord(from.below, from.above);
    return {.order = chosen,
            .gain = std::max(0.0, within - rise(from.below, chosen)),
            .slack = std::min(0.0, std::min(-around.left, around.right) / slope_range()),
            .error = error};
  }

  /// The orders that a change of the slope by a share of its range leads to, either way, and their distance
  /// per unit of change.
  struct response_range {
    double from = 0;
    double to = 0;
    double flexibility = 0;
  };

  response_range responses_within(double order, double share) {
    const double change = share * slope_range();
    const side_slopes around = slopes_at(order);
    const double from = minimiser(order, around, change);
    const double to = std::min(minimiser(order, around, -change), std::max(order, item_->largest));
    return {from, to, (to - from) / (2 * change)};
  }

 private:
  /// A slope that is this small a share of its terms is rounding error.
  static constexpr double flat = 1e-15;
  /// The same, against the slope's range, where an order can grow without end. Any slope below 0 would void
  /// the bound, and a simplex leaves some.
  static constexpr double flat_for_ever = 1e-9;

  [[nodiscard]] double curves_up_to(double x) const {
    return curve_weight_ * item_->demand.at(x).mass_up_to + settled_weight_ * item_->settled.at(x).mass_up_to;
  }

  /// The least x at which `curves_up_to` reaches a level.
  [[nodiscard]] double curves_reach(double level) const {
    if (level <= 0) {
      return -infinity();
    }
    if (item_->settled.empty()) {
      return item_->demand.quantile(level / curve_weight_);
    }
    const auto first_in = [&](const demand_curve& curve) {
      return curve.demand_at(
          curve.count_while([&](const demand_curve::corner& at) { return curves_up_to(at.demand) < level; }));
    };
    return std::min(first_in(item_->demand), first_in(item_->settled));
  }

  /// The slope on either side of an order, and the parts of it that are due to the tail's points.
  struct side_slopes {
    double left = 0;
    double right = 0;
    double points_below = 0;
    double points_up_to = 0;
  };

  [[nodiscard]] side_slopes slopes_at(double order) const {
    double below = 0;
    double up_to = 0;
    for (const weighted_value& point : points_) {
      below += static_cast<double>(point.value < order) * point.weight;
      up_to += static_cast<double>(point.value <= order) * point.weight;
    }
    const demand_curve::tangent all = item_->demand.at(order);
    const demand_curve::tangent settled = item_->settled.at(order);
    return {curve_weight_ * all.mass_below + settled_weight_ * settled.mass_below + below - balance_,
            curve_weight_ * all.mass_up_to + settled_weight_ * settled.mass_up_to + up_to - balance_, below,
            up_to};
  }

  [[nodiscard]] double slope_range() const { return curve_weight_ + settled_weight_; }

  [[nodiscard]] double slack_at(double order, const side_slopes& around) const {
    const double below = space_->next_below(index_, order);
    const double above = space_->next_above(index_, order);
    const double left =
        order <= space_->lower[index_] ? -infinity() : (below < order ? chord(below, order) : around.left);
    const double right =
        order >= space_->upper[index_] ? infinity() : (above > order ? chord(order, above) : around.right);
    return slope_range() > 0 ? std::max(0.0, std::min(-left, right)) / slope_range() : 0;
  }

  /// The minimiser, packs aside, with `tilt` added to the slope.
  double minimiser(double order, const side_slopes& around, double tilt) {
    const double noise = flat * magnitude_;
    if (around.right + tilt < -noise) {
      const double level = balance_ - tilt - noise - around.points_up_to;
      const double furthest = std::min(curves_reach(level), space_->upper[index_]);
      const double best = std::max(order, quantile(shortlist(order, furthest), level, furthest));
      const double last = std::max(order, item_->largest);
      const bool levels_off =
          best > last && chord(last, 2 * last + 1) >= -flat_for_ever * slope_range() - noise;
      return levels_off ? last : best;
    }
    if (around.left + tilt > noise) {
      const double level = balance_ - tilt + noise;
      const double furthest = std::max(curves_reach(level - around.points_below), space_->lower[index_]);
      const std::span<weighted_value> between = shortlist(furthest, order);
      double before = around.points_up_to;
      for (const weighted_value& point : between) {
        before -= point.weight;
      }
      return std::max(furthest, quantile(between, level - before, order));
    }
    return order;
  }

  /// The points in (from, to].
  std::span<weighted_value> shortlist(double from, double to) {
    std::size_t count = 0;
    for (const weighted_value& point : points_) {
      listed_[count] = point;
      count += static_cast<std::size_t>(point.value > from) & static_cast<std::size_t>(point.value <= to);
    }
    return {listed_.data(), count};
  }

  /// The least x, up to `most`, at which the curves and the listed points reach a level.
  double quantile(std::span<weighted_value> left, double level, double most) {
    const auto found = weighted_quantile(
        left, spare_, [&](double demand, double up_to) { return curves_up_to(demand) + up_to >= level; });
    return std::min({most, found.reached, std::max(found.below, curves_reach(level - found.weight_below))});
  }

  const scenario_model* model_;
  const order_space* space_;
  const multipliers* duals_;
  double tail_weight_ = 0;

  Eigen::Index index_ = 0;
  const product_model* item_ = nullptr;
  double curve_weight_ = 0;
  double settled_weight_ = 0;
  double balance_ = 0;    ///< The slope is 0 where the weighted count of demands reaches this.
  double magnitude_ = 0;  ///< Of the terms of `balance_`.
  std::vector<weighted_value> points_;
  std::vector<weighted_value> listed_;
  std::vector<weighted_value> spare_;
};

}  // namespace newsvendor::detail
