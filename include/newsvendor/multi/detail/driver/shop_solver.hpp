#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <optional>
#include <utility>

#include <newsvendor/multi/continuous_relaxation.hpp>
#include <newsvendor/multi/detail/mip/branch_and_bound.hpp>
#include <newsvendor/multi/detail/mip/domain.hpp>
#include <newsvendor/multi/detail/relaxation/solver.hpp>

namespace newsvendor::detail {

/// Solves goal after goal for one shop, each warm from the last, on its terms and in whole packs.
class shop_solver {
 public:
  shop_solver(const assortment& shop, scenario_model model, const any_simplex& simplex,
              const search_control& control)
      : model_(std::move(model)),
        simplex_(&simplex),
        control_(&control),
        limits_(std::ssize(shop.limits)),
        space_(continuous_space(shop, delivery_rows(shop))),
        convex_(model_, simplex, control) {
    if (!is_continuous(shop)) {
      root_.emplace(shop, space_, model_[0].risk.is_net);
    }
  }

  // The convex solver points into this object.
  shop_solver(const shop_solver&) = delete;
  shop_solver(shop_solver&&) = delete;
  shop_solver& operator=(const shop_solver&) = delete;
  shop_solver& operator=(shop_solver&&) = delete;
  ~shop_solver() = default;

  [[nodiscard]] const scenario_model& model() const { return model_; }
  [[nodiscard]] bool in_packs() const { return root_.has_value(); }
  void start_from(Eigen::VectorXd orders) { convex_.start_from(std::move(orders)); }

  /// `known` is null, or a plan that meets the goal's floor or ceiling.
  proven_orders minimise(const goal& aim, const proven_orders* known = nullptr) {
    // Where a round is cheap, one more usually turns a plan within the gap into the exact one.
    constexpr Eigen::Index cheap_cells = 1'000'000;
    const double finest = model_.matrix().size() <= cheap_cells ? optimal_gap / 10 : optimal_gap;
    const double gap = root_ ? finest : control_->options().gap.value_or(finest);
    const auto report = [&](const proven_orders& best) {
      control_->report(root_ ? infinity() : best.value, best.bound, aim.sense());
    };
    proven_orders relaxed = convex_.minimise(space_, aim, {.gap = gap, .after_round = report},
                                             known != nullptr ? known->orders : Eigen::VectorXd());
    relaxed.limit_prices.conservativeResize(std::min(relaxed.limit_prices.size(), limits_));
    if (!root_ || relaxed.status == status::infeasible) {
      return relaxed;
    }
    proven_orders start = known != nullptr ? *known : proven_orders{};
    start.value = known != nullptr ? aim.value(known->profit, known->risk) : infinity();
    start.bound = relaxed.bound;
    start.limit_prices = std::move(relaxed.limit_prices);
    return branch_and_bound(model_, *root_, aim, convex_, *simplex_, *control_).run(std::move(start));
  }

 private:
  scenario_model model_;
  const any_simplex* simplex_;
  const search_control* control_;
  Eigen::Index limits_;
  feasible_set space_;
  std::optional<domain> root_;
  relaxation_solver convex_;
};

}  // namespace newsvendor::detail
