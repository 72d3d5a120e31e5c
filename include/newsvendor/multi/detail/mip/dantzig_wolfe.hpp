#pragma once

#include <Eigen/Core>
#include <Eigen/SparseCore>
#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <utility>
#include <vector>

#include <newsvendor/multi/detail/common/control.hpp>
#include <newsvendor/multi/detail/mip/branching.hpp>
#include <newsvendor/multi/detail/mip/restricted_master.hpp>
#include <newsvendor/multi/detail/relaxation/starting_orders.hpp>

namespace newsvendor::detail {

/// Finds the multipliers at which the blocks' knapsacks raise a node's bound most, by generating whole plans
/// of blocks as columns. The bound is the Lagrangian's at those multipliers, so it does not rest on the
/// master.
class dantzig_wolfe {
 public:
  dantzig_wolfe(const scenario_model& model, const domain& root, const knapsack_rows& rows, const goal& aim,
                const any_simplex& simplex, const search_control& control)
      : model_(&model),
        aim_(aim),
        control_(&control),
        pool_(model, root, rows, aim.involves_risk()),
        master_(model, aim, simplex),
        pricer_(model) {}

  /// The master is dense, and each plan keeps a loss for every scenario.
  [[nodiscard]] bool is_affordable() const {
    constexpr std::size_t most_rows = 500;
    constexpr std::size_t most_losses = 2'000'000;
    return pool_.blocks.size() + pool_.linking_rows.size() <= most_rows &&
           pool_.blocks.size() * static_cast<std::size_t>(model_->capacity.size()) <= most_losses;
  }

  void start_from(multipliers duals, Eigen::VectorXd orders) {
    duals_ = std::move(duals);
    point_.orders = std::move(orders);
  }

  /// When to stop: once the bound reaches `cutoff`, or trails the best mixture by no more than `tolerance`,
  /// or than a share of what that mixture lacks of the cutoff.
  struct ending {
    double cutoff = infinity();
    double tolerance = 0;
    double early_share = 0;

    [[nodiscard]] bool is_reached(double bound, double value) const {
      return value - bound <= std::max(tolerance, cutoff < infinity() ? early_share * (cutoff - value) : 0);
    }
  };

  double raise_bound(const domain& node, const ending& end) {
    constexpr int most_rounds = 60;
    constexpr int most_idle = 12;
    pool_.restrict_to(node);
    duals_.limits = node.space().allowed_prices(duals_.limits);
    point_.orders = useful_orders(*model_, node.space(), point_.orders);
    pricer_.price(node.space(), aim_.involves_risk(), point_);
    has_mixture_ = false;
    pricing best = price_blocks(node, duals_);
    multipliers duals = duals_;
    multiplier_box box{.reach = first_reach(node.space())};
    for (int round = 0;
         round < most_rounds && best.bound < end.cutoff && best.is_complete && !control_->interruption();
         ++round) {
      box.centre = linking_prices();
      ++control_->effort().rounds;
      has_mixture_ = master_.solve(node, pool_, box, round < most_rounds / 2, duals);
      if (!has_mixture_) {
        break;
      }
      pool_.drop_idle(most_idle);
      if (const pricing next = price_blocks(node, duals); next.bound > best.bound) {
        best.bound = next.bound;
        duals_ = duals;
      }
      const double value = aim_.value(master_.mixture().profit, master_.mixture().risk);
      if (!widen(box) && end.is_reached(best.bound, value)) {
        break;
      }
    }
    return best.bound;
  }

  // The rest reads the last mixture, if there is one.

  [[nodiscard]] bool has_mixture() const { return has_mixture_; }
  [[nodiscard]] const multipliers& duals() const { return duals_; }

  [[nodiscard]] Eigen::VectorXd mean_orders() const {
    Eigen::VectorXd orders(model_->size());
    for (const plan_block& block : pool_.blocks) {
      for (std::size_t at = 0; at < block.items.size(); ++at) {
        const double first = heaviest(block).orders[at];
        orders[block.items[at].product] =
            first + mean(block, [&](const block_plan& plan) { return plan.orders[at] - first; });
      }
    }
    return orders;
  }

  /// Each block's plan of the greatest weight.
  [[nodiscard]] suggestion heaviest_plans(const domain& node) const {
    suggestion chosen{Eigen::VectorXd(model_->size())};
    for (const delivery_choice& delivery : node.deliveries()) {
      chosen.tiers.push_back(delivery.first);
    }
    for (const plan_block& block : pool_.blocks) {
      const block_plan& plan = heaviest(block);
      for (std::size_t at = 0; at < block.items.size(); ++at) {
        chosen.orders[block.items[at].product] = plan.orders[at];
      }
      if (block.delivery) {
        chosen.tiers[*block.delivery] = plan.tier;
      }
    }
    return chosen;
  }

  /// The ways to part plans that the mixture joins, and whose mean is no plan or pays too little.
  [[nodiscard]] std::vector<branch_pair> branches(const domain& node) const {
    using enum bound_change::rule;
    const feasible_set& space = node.space();
    std::vector<branch_pair> found;
    for (const plan_block& block : pool_.blocks) {
      for (std::size_t at = 0; at < block.items.size(); ++at) {
        const Eigen::Index index = block.items[at].product;
        const auto part = [&](double order, const bound_change& up) {
          constexpr double least_share = 1e-6;  // Less is a simplex's rounding.
          const auto is_above = [&](const block_plan& plan) { return plan.orders[at] > order ? 1.0 : 0.0; };
          if (const double share = mean(block, is_above); share > least_share && share < 1 - least_share) {
            const double jump = mean(block, [&](const block_plan& plan) {
              return plan.orders[at] * (is_above(plan) - share) / (share * (1 - share));
            });
            found.push_back(
                split(share, jump * (*model_)[index].net.kink(), {order_at_most, index, order}, up));
          }
        };
        if (node.open_charge(index) > 0 || space.minimum[index] > 0) {
          part(0, {ordered, index});
        }
        if (space.pack[index] > 0) {
          const double below =
              space.cell(index, mean(block, [&](const block_plan& plan) { return plan.orders[at]; })).below;
          part(below, {order_at_least, index, space.snap(index, space.next_above(index, below))});
        }
      }
    }
    return found;
  }

 private:
  struct pricing {
    double bound = 0;
    bool is_complete = true;  ///< Whether every block has a plan.
  };

  template <std::invocable<const block_plan&> Figure>
  static double mean(const plan_block& block, Figure figure) {
    double sum = 0;
    for (const block_plan& plan : block.plans) {
      sum += plan.weight > 0 ? plan.weight * figure(plan) : 0;
    }
    return sum;
  }

  static const block_plan& heaviest(const plan_block& block) {
    return *std::ranges::max_element(block.plans, {}, &block_plan::weight);
  }

  /// Adds each block's cheapest plan to the pool.
  pricing price_blocks(const domain& node, const multipliers& duals) {
    minimise_lagrangian(*model_, node.space(), aim_, duals, point_, lagrangian_);
    if (lagrangian_.value == -infinity()) {
      return {-infinity(), false};
    }
    reduced_costs costs(*model_, node, duals, lagrangian_.orders);
    pricing found{lagrangian_.value};
    for (plan_block& block : pool_.blocks) {
      found.bound += price(costs, block);
      found.is_complete = found.is_complete && !block.plans.empty();
    }
    return found;
  }

  double price(reduced_costs& costs, plan_block& block) {
    const domain& node = costs.node();
    if (!block.row) {
      const Eigen::Index index = block.items.front().product;
      pool_.add(node, block, {costs.off(index) <= costs.on(index) ? 0 : costs.at(index, 0).order}, 0);
      return costs.least(index);
    }
    const delivery_choice* delivery = block.delivery ? &node.deliveries()[*block.delivery] : nullptr;
    double least = infinity();
    for (std::size_t tier = delivery != nullptr ? delivery->first : 0;
         tier <= (delivery != nullptr ? delivery->last : 0); ++tier) {
      knapsack_solution found = delivery != nullptr
                                    ? solve_tier(costs, *delivery, block.items, tier, infinity())
                                    : solve_limit(costs, *block.row, block.items, infinity());
      least = std::min(least, found.bound);
      if (!found.orders.empty()) {
        pool_.add(node, block, std::move(found.orders), tier);
      }
    }
    return least;
  }

  [[nodiscard]] Eigen::VectorXd linking_prices() const {
    Eigen::VectorXd prices(std::ssize(pool_.linking_rows) + 1);
    for (Eigen::Index link = 0; const Eigen::Index row : pool_.linking_rows) {
      prices[link++] = duals_.limits[row];
    }
    prices[prices.size() - 1] =
        duals_.profit_weight - aim_.profit_weight + duals_.risk_weight - aim_.risk_weight;
    return prices;
  }

  /// A small share of the price at which a row would move some product across all its demands.
  [[nodiscard]] Eigen::VectorXd first_reach(const feasible_set& space) const {
    constexpr double share = 0.01;
    Eigen::VectorXd ranges = Eigen::VectorXd::Constant(space.limits(), infinity());
    for (Eigen::Index index = 0; index < model_->size(); ++index) {
      const double range = (duals_.profit_weight + duals_.risk_weight) * (*model_)[index].net.kink();
      for (Eigen::SparseMatrix<double>::InnerIterator use(space.uses, index); use; ++use) {
        ranges[use.row()] = std::min(ranges[use.row()], range / std::abs(use.value()));
      }
    }
    Eigen::VectorXd reach = Eigen::VectorXd::Constant(std::ssize(pool_.linking_rows) + 1, share);
    for (Eigen::Index link = 0; const Eigen::Index row : pool_.linking_rows) {
      reach[link++] *= is_finite(ranges[row]) ? ranges[row] : 1;
    }
    return reach;
  }

  /// Returns whether the box held any multiplier back.
  bool widen(multiplier_box& box) const {
    bool held = false;
    for (Eigen::Index link = 0; link < box.reach.size(); ++link) {
      held = held || master_.is_held(link);
      box.reach[link] *= master_.is_held(link) ? 2 : 1;
    }
    return held;
  }

  const scenario_model* model_;
  goal aim_;
  const search_control* control_;
  column_pool pool_;
  restricted_master master_;
  order_evaluator pricer_;
  evaluated_orders point_;  ///< Any orders will do to evaluate the Lagrangian from.
  multipliers duals_;       ///< Those of the best bound.
  dual_bound lagrangian_;
  bool has_mixture_ = false;
};

}  // namespace newsvendor::detail
