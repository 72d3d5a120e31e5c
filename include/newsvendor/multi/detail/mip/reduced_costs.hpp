#pragma once

// Against the Lagrangian's minimum, a plan pays for each order's distance from its response, for each priced
// limit's unused room, and for the charges that the relaxation leaves out. These reduced costs are never
// below 0, so the least that any group of products must pay can be added to the bound.

#include <Eigen/Core>
#include <algorithm>
#include <cstddef>
#include <cstdlib>
#include <vector>

#include <newsvendor/multi/detail/mip/domain.hpp>
#include <newsvendor/multi/detail/relaxation/product_subproblem.hpp>

namespace newsvendor::detail {

/// The reduced cost of each product's allowed orders, computed as far as it is asked for.
///
/// A product is either off, or on at a vertex of a convex piecewise linear curve. Vertex 0 is the cheapest.
/// Without a minimum or an open fixed cost there is no off, and an order of 0 is the curve's first vertex.
class reduced_costs {
 public:
  struct vertex {
    double order = 0;
    double cost = 0;
  };

  /// `responses` minimise the Lagrangian of `duals` over the node's space. All arguments must outlive this.
  reduced_costs(const scenario_model& model, const domain& node, const multipliers& duals,
                const Eigen::VectorXd& responses)
      : model_(&model),
        node_(&node),
        duals_(&duals),
        responses_(&responses),
        term_(model, node.space(), duals),
        charge_weight_(duals.profit_weight),
        curves_(model.products.size()) {
    for (const scenario_weight& entry : duals.tail) {
      charge_weight_ += node.risk_counts_charges() ? entry.weight : 0;
    }
  }

  [[nodiscard]] const domain& node() const { return *node_; }
  [[nodiscard]] double limit_price(Eigen::Index row) const { return duals_->limits[row]; }
  /// What one unit of a fixed cost or a fee adds to the Lagrangian.
  [[nodiscard]] double charge_weight() const { return charge_weight_; }
  /// Beyond this order the curve is a straight line.
  [[nodiscard]] double last_bend(Eigen::Index index) const { return (*model_)[index].largest; }

  /// Infinite if the product has no off.
  double off(Eigen::Index index) { return curve_of(index).off; }
  double on(Eigen::Index index) { return curve_of(index).above.front().cost; }
  double least(Eigen::Index index) { return std::min(off(index), on(index)); }

  /// The reduced cost of an order of 0, which the bounds must allow.
  double of_nothing(Eigen::Index index) { return off(index) < infinity() ? off(index) : rise_to(index, 0); }

  /// Its cost is infinite past either end of the curve.
  vertex at(Eigen::Index index, int number) {
    curve& known = curve_of(index);
    std::vector<vertex>& side = number < 0 ? known.below : known.above;
    const auto place = static_cast<std::size_t>(std::abs(number));
    while (place >= side.size() && side.back().cost < infinity()) {
      select(index);
      for (std::size_t more = std::min(side.size(), most_at_once); more > 0 && side.back().cost < infinity();
           --more) {
        side.push_back(after(side.back(), number >= 0, known.first));
      }
    }
    return side[std::min(place, side.size() - 1)];
  }

 private:
  static constexpr std::size_t most_at_once = 16;
  /// A curve with more bends than this is bounded from below by tangents at so many of them.
  static constexpr int most_bends = 2000;

  struct curve {
    double off = infinity();
    double first = 0;             ///< The order at the lower end.
    std::vector<vertex> above{};  ///< Both start with vertex 0.
    std::vector<vertex> below{};
  };

  void select(Eigen::Index index) {
    if (index != selected_) {
      term_.select(index);
      selected_ = index;
    }
  }

  double rise_to(Eigen::Index index, double order) {
    if (order == (*responses_)[index]) {
      return 0;
    }
    select(index);
    return std::max(0.0, term_.rise((*responses_)[index], order));
  }

  curve& curve_of(Eigen::Index index) {
    curve& known = curves_[static_cast<std::size_t>(index)];
    if (known.above.empty()) {
      const feasible_set& space = node_->space();
      const double charge = node_->open_charge(index);
      const bool has_off =
          space.lower[index] == 0 && space.upper[index] > 0 && (charge > 0 || space.minimum[index] > 0);
      known.first = has_off ? node_->least_if_ordered(index) : space.lower[index];
      known.off = has_off ? rise_to(index, 0) : infinity();
      const double order = std::max((*responses_)[index], known.first);
      known.above = known.below = {{order, charge_weight_ * charge + rise_to(index, order)}};
    }
    return known;
  }

  /// The order of the selected product a pack or a bend away, or further bends up to a share of the
  /// probability.
  [[nodiscard]] double step(double order, bool up, double share) const {
    const feasible_set& space = node_->space();
    const product_model& item = (*model_)[selected_];
    if (const double pack = space.pack[selected_]; pack > 0) {
      return cell_around(order + (up ? pack : -pack), pack).below;
    }
    const demand_curve::tangent here = item.demand.at(order);
    if (up) {
      const double next = item.demand
                              .split([&](const demand_curve::corner& bend) {
                                return bend.demand <= order || bend.mass < here.mass_up_to + share;
                              })
                              .after.demand;
      return next < infinity() ? next : (order < item.largest ? item.largest : 2 * order + 1);
    }
    const double last = item.demand
                            .split([&](const demand_curve::corner& bend) {
                              return bend.demand < order && bend.mass <= here.mass_below - share;
                            })
                            .before.demand;
    return last > -infinity() ? last : 0;
  }

  [[nodiscard]] vertex after(const vertex& last, bool up, double first) const {
    const auto within = [&](double share) {
      return std::min(std::max(step(last.order, up, share), first), node_->space().upper[selected_]);
    };
    const double next = within(0);
    if (next == last.order || next == infinity()) {
      return {last.order, infinity()};
    }
    const double order = within(model_->capacity.size() > most_bends ? 1.0 / most_bends : 0);
    return {order, last.cost + std::max(0.0, term_.chord(last.order, next) * (order - last.order))};
  }

  const scenario_model* model_;
  const domain* node_;
  const multipliers* duals_;
  const Eigen::VectorXd* responses_;
  product_lagrangian term_;
  Eigen::Index selected_ = -1;
  double charge_weight_;
  std::vector<curve> curves_;
};

}  // namespace newsvendor::detail
