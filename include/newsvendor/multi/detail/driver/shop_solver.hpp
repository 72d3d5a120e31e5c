#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <optional>
#include <utility>

#include <newsvendor/multi/detail/mip/branch_and_bound.hpp>
#include <newsvendor/multi/detail/mip/presolve.hpp>
#include <newsvendor/multi/detail/relaxation/solver.hpp>

namespace newsvendor::detail {

inline bool has_packs(const assortment& shop) {
  return std::ranges::any_of(shop.products, [](const product& item) { return item.pack_size > 0; });
}

/// Solves goal after goal for one shop, each warm from the last, in whole packs where it has them.
class shop_solver {
 public:
  shop_solver(const assortment& shop, scenario_model model, const any_simplex& simplex,
              const search_control& control)
      : model_(std::move(model)),
        control_(&control),
        space_(continuous_space(shop)),
        convex_(model_, simplex, control) {
    if (has_packs(shop)) {
      whole_space_ = in_whole_packs(space_, shop);
    }
  }

  // The convex solver points into this object.
  shop_solver(const shop_solver&) = delete;
  shop_solver(shop_solver&&) = delete;
  shop_solver& operator=(const shop_solver&) = delete;
  shop_solver& operator=(shop_solver&&) = delete;
  ~shop_solver() = default;

  [[nodiscard]] const scenario_model& model() const { return model_; }
  [[nodiscard]] bool in_packs() const { return whole_space_.has_value(); }
  void start_from(Eigen::VectorXd orders) { convex_.start_from(std::move(orders)); }

  /// `known` is null, or a plan that meets the goal's floor or ceiling.
  proven_orders minimise(const goal& aim, const proven_orders* known = nullptr) {
    // Where a round is cheap, one more usually turns a plan within the gap into the exact one.
    constexpr Eigen::Index cheap_cells = 1'000'000;
    const double finest = model_.matrix().size() <= cheap_cells ? optimal_gap / 10 : optimal_gap;
    const double gap = whole_space_ ? finest : control_->options().gap.value_or(finest);
    const auto report = [&](const proven_orders& best) {
      control_->report(whole_space_ ? infinity() : best.value, best.bound, aim.sense());
    };
    proven_orders relaxed = convex_.minimise(space_, aim, {.gap = gap, .after_round = report},
                                             known != nullptr ? known->orders : Eigen::VectorXd());
    if (!whole_space_ || relaxed.status == status::infeasible) {
      return relaxed;
    }
    proven_orders start = known != nullptr ? *known : proven_orders{};
    start.value = known != nullptr ? aim.value(known->profit, known->risk) : infinity();
    start.bound = relaxed.bound;
    start.limit_prices = std::move(relaxed.limit_prices);
    return pack_search(model_, *whole_space_, aim, convex_, *control_).run(std::move(start));
  }

 private:
  scenario_model model_;
  const search_control* control_;
  order_space space_;
  std::optional<order_space> whole_space_;
  convex_solver convex_;
};

}  // namespace newsvendor::detail
