#pragma once

// Why a shop has no plan.
//
//     const nv::conflict clash = nv::find_conflict(shop);
//     for (const std::size_t index : clash.limits) {
//       std::cout << shop.limits[index].name << '\n';
//     }

#include <Eigen/Core>
#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstddef>
#include <limits>
#include <span>
#include <utility>
#include <vector>

#include <newsvendor/model/objectives.hpp>
#include <newsvendor/multi/assortment.hpp>
#include <newsvendor/multi/detail/driver/repeated_solves.hpp>
#include <newsvendor/multi/explanations.hpp>
#include <newsvendor/multi/scenarios.hpp>
#include <newsvendor/multi/solve_options.hpp>
#include <newsvendor/simplex/builtin_simplex.hpp>

namespace newsvendor {

namespace detail {

/// A deletion filter (Chinneck and Dravnieks, 1991) that tries whole blocks of rules first, so that a small
/// conflict among many rules takes few solves.
class conflict_search {
 public:
  conflict_search(const assortment& shop, plan_solver solver, const solve_options& options)
      : shop_(&shop), solver_(std::move(solver)), budget_(options), sizes_(typical_orders(shop)) {}

  conflict run() && {
    if (!conflicts(all_rules(), false)) {
      return {.complete = complete_};
    }
    kept_ = all_rules();
    // Packs go first: without them each later solve is a small LP.
    for (const rule_kind kind :
         {&conflict::pack_sizes, &conflict::min_orders, &conflict::max_orders, &conflict::limits}) {
      const std::vector<std::size_t> candidates = kept_.*kind;
      drop_needless(kind, candidates);
    }
    kept_.complete = complete_;
    return std::move(kept_);
  }

 private:
  using rule_kind = std::vector<std::size_t> conflict::*;

  /// With packs and no bounds, a search for whole numbers that do not exist need not end.
  static constexpr std::chrono::duration<double> longest_trial_with_packs{2};

  /// An order of each product at which some rule begins to matter. It gives the solver its scale.
  static Eigen::RowVectorXd typical_orders(const assortment& shop) {
    Eigen::RowVectorXd sizes = Eigen::RowVectorXd::Constant(std::ssize(shop.products), infinity());
    for (const limit& rule : shop.limits) {
      for (const usage& use : rule.uses) {
        if (rule.bound != 0 && use.amount != 0) {
          double& size = sizes[static_cast<Eigen::Index>(use.product)];
          size = std::min(size, std::abs(rule.bound / use.amount));
        }
      }
    }
    for (std::size_t index = 0; double& size : sizes) {
      const product& item = shop.products[index++];
      size = std::max({std::isnormal(size) ? size : 0, item.min_order, item.pack_size});
      size = std::isnormal(size) ? size : 1;
    }
    return sizes;
  }

  [[nodiscard]] conflict all_rules() const {
    conflict rules;
    for (std::size_t index = 0; index < shop_->limits.size(); ++index) {
      rules.limits.push_back(index);
    }
    for (std::size_t index = 0; const product& item : shop_->products) {
      if (item.min_order > 0) {
        rules.min_orders.push_back(index);
      }
      if (item.max_order < infinity()) {
        rules.max_orders.push_back(index);
      }
      if (item.pack_size > 0) {
        rules.pack_sizes.push_back(index);
      }
      ++index;
    }
    return rules;
  }

  /// A shop with these rules alone. Its prices are arbitrary, as any plan will do.
  [[nodiscard]] assortment shop_under(const conflict& rules) const {
    assortment trial;
    for (const double size : sizes_) {
      trial.products.push_back({.price = 2 / size, .cost = 1 / size});
    }
    const auto copy = [&](const std::vector<std::size_t>& products, double product::*rule) {
      for (const std::size_t index : products) {
        trial.products[index].*rule = shop_->products[index].*rule;
      }
    };
    copy(rules.min_orders, &product::min_order);
    copy(rules.max_orders, &product::max_order);
    copy(rules.pack_sizes, &product::pack_size);
    for (const std::size_t index : rules.limits) {
      trial.limits.push_back(shop_->limits[index]);
    }
    return trial;
  }

  /// True only on proof.
  bool conflicts(const conflict& rules, bool may_give_up) {
    solve_options options = budget_.remaining();
    options.gap = std::numeric_limits<double>::max();
    options.on_progress = nullptr;
    if (may_give_up && !rules.pack_sizes.empty()) {
      options.time_limit =
          std::min(options.time_limit.value_or(longest_trial_with_packs), longest_trial_with_packs);
    }
    const plan found = solver_(shop_under(rules), scenarios{sizes_}, options);
    complete_ = complete_ && (found.status == status::infeasible || found.orders.size() > 0);
    return found.status == status::infeasible;
  }

  void drop_needless(rule_kind kind, std::span<const std::size_t> block) {
    if (block.empty()) {
      return;
    }
    if (budget_.spent()) {
      complete_ = false;
      return;
    }
    conflict rest = kept_;
    std::erase_if(rest.*kind, [&](std::size_t index) { return std::ranges::binary_search(block, index); });
    if (conflicts(rest, true)) {
      kept_ = std::move(rest);
    } else if (block.size() > 1) {
      drop_needless(kind, block.last(block.size() - block.size() / 2));
      drop_needless(kind, block.first(block.size() / 2));
    }
  }

  const assortment* shop_;
  plan_solver solver_;
  shared_budget budget_;
  Eigen::RowVectorXd sizes_;
  conflict kept_;
  bool complete_ = true;
};

}  // namespace detail

/// One minimal set of limits, order bounds and pack sizes that conflict; empty if the shop has a plan. A shop
/// may have other conflicts too. The time limit and the stop token cover the whole search.
template <simplex_solver Simplex = builtin_simplex>
conflict find_conflict(const assortment& shop, const solve_options& options = {}) {
  validate(shop);
  return detail::conflict_search(shop, detail::solver_for<Simplex>(max_expected_profit{}), options).run();
}

}  // namespace newsvendor
