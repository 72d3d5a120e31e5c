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

/// One product's term of the Lagrangian. Its slope at x is the overage cost times the weight of the demands
/// below x, less the underage cost times the weight of those above, plus the price of the limits. So its
/// minimiser is a weighted quantile.
///
/// The two weights are summed apart. Where one cost is huge, as a penalty that means "never run out" is, the
/// weight on its side is tiny or 0 at the minimum, and would be lost in a difference.
class product_lagrangian {
 public:
  product_lagrangian(const scenario_model& model, const feasible_set& space, const multipliers& duals)
      : model_(&model),
        space_(&space),
        duals_(&duals),
        demands_(Eigen::ArrayXd::Zero(lanes * block_count(std::ssize(duals.tail), lanes))),
        weights_(demands_),
        listed_(duals.tail.size()),
        spare_(listed_) {
    for (Eigen::Index at = 0; const scenario_weight& entry : duals.tail) {
      tail_weight_ += weights_[at++] = entry.weight;
    }
  }

  void select(Eigen::Index index) {
    index_ = index;
    item_ = &(*model_)[index];
    net_ = {.overage = duals_->profit_weight * item_->net.overage,
            .underage = duals_->profit_weight * item_->net.underage};
    settled_ = {.overage = duals_->risk_weight * item_->risk.overage,
                .underage = duals_->risk_weight * item_->risk.underage};
    update_limit_prices();
    const demand_column demand = model_->column(index);
    for (Eigen::Index at = 0; const scenario_weight& entry : duals_->tail) {
      demands_[at++] = demand[entry.scenario];
    }
  }

  /// To be called when the limits' multipliers have changed since `select`.
  void update_limit_prices() {
    // Wherever the slope is near 0, neither of its two sides is more than the lesser of their limits.
    const double risk_weight = tail_weight_ + duals_->risk_weight * model_->settled_capacity;
    magnitude_ = 2 * std::min(net_.overage + risk_weight * item_->risk.overage,
                              std::abs(net_.underage + risk_weight * item_->risk.underage));
    price_ = 0;
    for (Eigen::SparseMatrix<double>::InnerIterator use(space_->uses, index_); use; ++use) {
      price_ += duals_->limits[use.row()] * use.value();
      magnitude_ += 2 * std::abs(duals_->limits[use.row()] * use.value());
    }
  }

  /// The slope of the chord between two different orders.
  [[nodiscard, gnu::flatten]] double chord(double one, double other) const {
    const auto [from, to] = std::minmax(one, other);
    double slope = item_->demand.loss_slope(net_, item_->demand.at(from), item_->demand.at(to));
    if (!item_->settled.empty()) {
      slope += item_->settled.loss_slope(settled_, item_->settled.at(from), item_->settled.at(to));
    }
    lane_array leftover = lane_array::Zero();
    lane_array shortage = leftover;
    for (Eigen::Index at = 0; at < demands_.size(); at += lanes) {
      const lane_array bend = lanes_at(demands_, at).max(from).min(to);
      leftover += lanes_at(weights_, at) * (to - bend);
      shortage += lanes_at(weights_, at) * (bend - from);
    }
    return slope + tail_slope(leftover.sum(), shortage.sum()) / (to - from) + price_;
  }

  /// How much higher the term is at `to` than at `from`.
  [[nodiscard]] double rise(double from, double to) const {
    return from == to ? 0 : chord(from, to) * (to - from);
  }

  /// The parts of the slope on either side of an order, but for the price of the limits.
  struct side_slopes {
    double curves_left = 0;
    double curves_right = 0;
    double tail_left = 0;
    double tail_right = 0;
  };

  [[nodiscard, gnu::flatten]] side_slopes slopes_at(double order) const {
    constexpr double steep = 1e300;  // Makes a step of a ramp, as Eigen does not vectorise comparisons.
    lane_array lower = lane_array::Zero();
    lane_array same = lower;
    lane_array higher = lower;
    for (Eigen::Index at = 0; at < demands_.size(); at += lanes) {
      const lane_array signed_weight =
          lanes_at(weights_, at) * lane_array((lanes_at(demands_, at) - order) * steep).max(-1.0).min(1.0);
      lower -= signed_weight.min(0.0);
      higher += signed_weight.max(0.0);
      same += lanes_at(weights_, at) - signed_weight.abs();
    }
    const double below = lower.sum();
    const double equal = same.sum();
    const double above = higher.sum();
    const demand_curve::tangent all = item_->demand.at(order);
    const demand_curve::tangent settled =
        item_->settled.empty() ? demand_curve::tangent{} : item_->settled.at(order);
    return {curves_slope(all.mass_below, settled.mass_below),
            curves_slope(all.mass_up_to, settled.mass_up_to), tail_slope(below, equal + above),
            tail_slope(below + equal, above)};
  }

  /// The allowed order that minimises the term with `tilt` added to its slope; of several, the nearest to
  /// `order`, whose slopes are `around`. It is infinite if the term falls for ever.
  double best_order(double order, const side_slopes& around, double tilt) {
    const pack_cell to = space_->cell(index_, minimiser(order, around, tilt));
    return to.whole() || chord(to.below, to.above) + tilt > 0 ? to.below : to.above;
  }

  [[nodiscard]] double slope_range() const { return net_.kink() + settled_.kink(); }

  /// About how far the best order moves for each unit of change in the slope.
  [[nodiscard]] double typical_flexibility() const {
    return slope_range() > 0 ? (item_->spread > 0 ? item_->spread : item_->scale) / slope_range() : 0;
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
  response best_response(double order) { return best_response(order, slopes_at(order)); }

  response best_response(double order, const side_slopes& around) {
    const double chosen = best_order(order, around, 0);
    if (chosen == infinity()) {
      return {.order = std::max(order, space_->cell(index_, item_->largest).above), .gain = infinity()};
    }
    const pack_cell from = space_->cell(index_, order);
    const double error = flat * magnitude_ * std::max(item_->scale, std::abs(chosen - order));
    if (chosen == order) {
      const double slack = slack_at(order, around);
      const bool is_certain = slack * slope_range() > 4 * flat * magnitude_;
      return {.order = order, .slack = slack, .error = is_certain ? 0 : error};
    }
    const double within = from.whole() ? 0 : (order - from.below) * chord(from.below, from.above);
    const double fall = -rise(from.below, chosen);
    return {.order = chosen,
            .gain = std::max(0.0, within + fall),
            .slack = std::min(0.0, std::min(-left_of(around), right_of(around)) / slope_range()),
            .error = error + 4 * flat * (std::abs(within) + std::abs(fall))};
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
  static constexpr int lanes = 8;
  using lane_array = Eigen::Array<double, lanes, 1>;

  static lane_array lanes_at(const Eigen::ArrayXd& values, Eigen::Index first) {
    return Eigen::Map<const lane_array>(values.data() + first);
  }

  /// A slope that is this small a share of its terms is rounding error.
  static constexpr double flat = 1e-15;
  /// The same, against the overage cost, where an order can grow without end. Any slope below 0 would void
  /// the bound, and a simplex leaves some.
  static constexpr double flat_for_ever = 1e-9;

  [[nodiscard]] double left_of(const side_slopes& at) const { return at.curves_left + at.tail_left + price_; }
  [[nodiscard]] double right_of(const side_slopes& at) const {
    return at.curves_right + at.tail_right + price_;
  }

  [[nodiscard]] double tail_slope(double weight_below, double weight_above) const {
    return item_->risk.overage * weight_below - item_->risk.underage * weight_above;
  }

  [[nodiscard]] double curves_slope(double mass_below, double settled_below) const {
    return item_->demand.loss_slope(net_, mass_below) + item_->settled.loss_slope(settled_, settled_below);
  }

  /// The curves' part of the slope, to the right of x.
  [[nodiscard]] double curves_slope(double x) const {
    return curves_slope(item_->demand.around(x).before.mass,
                        item_->settled.empty() ? 0 : item_->settled.around(x).before.mass);
  }

  /// The least x at which that reaches a level.
  [[nodiscard]] double curves_reach(double level) const {
    if (curves_slope(0, 0) >= level) {
      return -infinity();
    }
    if (item_->settled.empty()) {
      return item_->demand
          .split(
              [&](const demand_curve::corner& at) { return item_->demand.loss_slope(net_, at.mass) < level; })
          .after.demand;
    }
    double least = infinity();
    for (const demand_curve* curve : {&item_->demand, &item_->settled}) {
      least = std::min(
          least, curve->split([&](const demand_curve::corner& at) { return curves_slope(at.demand) < level; })
                     .after.demand);
    }
    return least;
  }

  [[nodiscard]] double slack_at(double order, const side_slopes& around) const {
    const double below = space_->next_below(index_, order);
    const double above = space_->next_above(index_, order);
    const double left = order <= space_->lower[index_]
                            ? -infinity()
                            : (below < order ? chord(below, order) : left_of(around));
    const double right = order >= space_->upper[index_]
                             ? infinity()
                             : (above > order ? chord(order, above) : right_of(around));
    return slope_range() > 0 ? std::max(0.0, std::min(-left, right)) / slope_range() : 0;
  }

  /// The minimiser, packs aside, with `tilt` added to the slope.
  double minimiser(double order, const side_slopes& around, double tilt) {
    const double noise = flat * magnitude_;
    if (right_of(around) + tilt < -noise) {
      const double level = -(price_ + tilt) - noise;
      const double furthest = std::min(curves_reach(level - around.tail_right), space_->upper[index_]);
      const double best = quantile(order, std::max(order, furthest), level);
      const double last = std::max(order, item_->largest);
      const double overage =
          net_.overage + settled_.overage + std::min(1.0, duals_->risk_weight) * item_->net.overage;
      const bool levels_off =
          best > last && chord(last, 2 * last + 1) + tilt >= -flat_for_ever * overage - noise;
      return levels_off ? last : best;
    }
    if (left_of(around) + tilt > noise) {
      const double level = -(price_ + tilt) + noise;
      const double furthest = std::max(curves_reach(level - around.tail_left), space_->lower[index_]);
      return quantile(order, std::min(order, furthest), level);
    }
    return order;
  }

  /// The least x at which the slope of the curves and the tail reaches a level. It lies between `order` and
  /// `furthest`, which is the answer if the tail has no point between them.
  double quantile(double order, double furthest, double level) {
    const double from = std::min(order, furthest);
    const double to = std::max(order, furthest);
    std::size_t count = 0;
    double before = 0;
    double beyond = 0;
    for (Eigen::Index at = 0; at < std::ssize(duals_->tail); ++at) {
      const weighted_value point{demands_[at], weights_[at]};
      listed_[count] = point;
      count += static_cast<std::size_t>(point.value > from) & static_cast<std::size_t>(point.value <= to);
      before += static_cast<double>(point.value <= from) * point.weight;
      beyond += static_cast<double>(point.value > to) * point.weight;
    }
    if (count == 0) {
      return furthest;
    }
    const auto found =
        weighted_quantile({listed_.data(), count}, spare_, [&](double demand, double up_to, double above) {
          return curves_slope(demand) >= level - tail_slope(before + up_to, beyond + above);
        });
    const double on_curves =
        curves_reach(level - tail_slope(before + found.weight_below, beyond + found.weight_above));
    return std::max(from, std::min({to, found.reached, std::max(found.below, on_curves)}));
  }

  const scenario_model* model_;
  const feasible_set* space_;
  const multipliers* duals_;
  double tail_weight_ = 0;

  Eigen::Index index_ = 0;
  const product_model* item_ = nullptr;
  loss_slopes<double> net_;      ///< The costs, times the weight of the profit.
  loss_slopes<double> settled_;  ///< Those of the risk's loss, times its weight.
  double price_ = 0;             ///< Of the limits that one unit uses.
  double magnitude_ = 0;         ///< Of the slope's terms, where they cancel.
  Eigen::ArrayXd demands_;       ///< In the tail's scenarios, padded to whole lanes with weights of 0.
  Eigen::ArrayXd weights_;
  std::vector<weighted_value> listed_;
  std::vector<weighted_value> spare_;
};

}  // namespace newsvendor::detail
