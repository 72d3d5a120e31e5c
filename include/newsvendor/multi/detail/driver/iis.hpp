#pragma once

// The entry point of `find_conflict`: the search for an irreducible infeasible subsystem (IIS).

#include <Eigen/Core>
#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstddef>
#include <limits>
#include <span>
#include <utility>
#include <vector>

#include <newsvendor/multi/conflicts.hpp>
#include <newsvendor/multi/continuous_relaxation.hpp>
#include <newsvendor/multi/detail/common/control.hpp>
#include <newsvendor/multi/detail/common/restated_model.hpp>
#include <newsvendor/multi/detail/common/validation.hpp>

namespace newsvendor::detail {

/// A deletion filter (Chinneck and Dravnieks, 1991) that tries whole blocks of rules first, so that a small
/// conflict among many rules takes few solves.
class deletion_filter {
 public:
  deletion_filter(const assortment& shop, std::vector<service_orders> floors, const solve_options& options,
                  simplex_factory make)
      : shop_(&shop), floors_(std::move(floors)), make_(make), budget_(options), sizes_(typical_orders()) {}

  conflict run() && {
    if (!conflicts(all_rules(), false)) {
      return {.complete = complete_};
    }
    kept_ = all_rules();
    // What is not convex goes first: without it each later solve is a small LP.
    for (const rule_list kind :
         {&conflict::pack_sizes, &conflict::min_values, &conflict::min_if_ordered, &conflict::min_fill_rates,
          &conflict::min_service_levels, &conflict::min_orders, &conflict::max_orders, &conflict::limits}) {
      const std::vector<std::size_t> candidates = kept_.*kind;
      drop_needless(kind, candidates);
    }
    kept_.complete = complete_;
    return std::move(kept_);
  }

 private:
  using rule_list = std::vector<std::size_t> conflict::*;

  /// With packs and no bounds, a search for whole numbers that do not exist need not end.
  static constexpr std::chrono::duration<double> longest_search{2};

  /// An order of each product at which some rule begins to matter. It gives the solver its scale.
  [[nodiscard]] Eigen::RowVectorXd typical_orders() const {
    Eigen::RowVectorXd sizes = Eigen::RowVectorXd::Constant(std::ssize(shop_->products), infinity());
    for (const limit& rule : shop_->limits) {
      for (const usage& use : rule.uses) {
        if (rule.bound != 0 && use.amount != 0) {
          double& size = sizes[static_cast<Eigen::Index>(use.product)];
          size = std::min(size, std::abs(rule.bound / use.amount));
        }
      }
    }
    for (std::size_t index = 0; double& size : sizes) {
      const product& item = shop_->products[index];
      const service_orders& floor = floors_[index++];
      size = std::max({std::isnormal(size) ? size : 0, item.min_order, item.pack_size, item.min_if_ordered,
                       floor.for_service_level, floor.for_fill_rate});
      size = std::isnormal(size) ? size : 1;
    }
    return sizes;
  }

  [[nodiscard]] conflict all_rules() const {
    conflict rules;
    const auto list = [&](rule_list kind, std::size_t index, bool applies) {
      if (applies) {
        (rules.*kind).push_back(index);
      }
    };
    for (std::size_t index = 0; index < shop_->limits.size(); ++index) {
      rules.limits.push_back(index);
    }
    for (std::size_t index = 0; const product& item : shop_->products) {
      list(&conflict::min_orders, index, item.min_order > 0);
      list(&conflict::max_orders, index, item.max_order < infinity());
      list(&conflict::pack_sizes, index, item.pack_size > 0);
      list(&conflict::min_if_ordered, index, item.min_if_ordered > 0);
      list(&conflict::min_service_levels, index, floors_[index].for_service_level > 0);
      list(&conflict::min_fill_rates, index, floors_[index].for_fill_rate > 0);
      ++index;
    }
    for (std::size_t index = 0; const supplier& source : shop_->suppliers) {
      list(&conflict::min_values, index++, source.min_value > 0);
    }
    return rules;
  }

  /// A shop with these rules alone. Any plan will do, so its prices are arbitrary, but for the costs that a
  /// supplier's minimum counts.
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
    copy(rules.min_if_ordered, &product::min_if_ordered);
    for (const std::size_t index : rules.min_service_levels) {
      raise_min_order(trial.products[index], floors_[index].for_service_level);
    }
    for (const std::size_t index : rules.min_fill_rates) {
      raise_min_order(trial.products[index], floors_[index].for_fill_rate);
    }
    for (const std::size_t index : rules.limits) {
      trial.limits.push_back(shop_->limits[index]);
    }
    if (!rules.min_values.empty()) {
      add_suppliers(rules.min_values, trial);
    }
    return trial;
  }

  void add_suppliers(const std::vector<std::size_t>& with_minimum, assortment& trial) const {
    trial.supplier_of = shop_->supplier_of;
    for (const supplier& source : shop_->suppliers) {
      trial.suppliers.push_back({.name = source.name});
    }
    for (const std::size_t index : with_minimum) {
      trial.suppliers[index].min_value = shop_->suppliers[index].min_value;
    }
    for (std::size_t index = 0; index < trial.supplier_of.size(); ++index) {
      product& item = trial.products[index];
      if (!trial.supplier_of[index].empty()) {
        const double cost = shop_->products[index].cost;
        const double margin = std::max(cost, item.cost);
        item.cost = cost;
        item.price = cost + margin;
        item.salvage = cost - margin;
      }
    }
  }

  /// True only on proof.
  bool conflicts(const conflict& rules, bool may_give_up) {
    const assortment trial = shop_under(rules);
    if (std::any_of(trial.products.begin(), trial.products.end(),
                    [](const product& item) { return item.min_order > item.max_order; })) {
      return true;
    }
    solve_options options = budget_.remaining();
    options.gap = std::numeric_limits<double>::max();
    options.on_progress = nullptr;
    if (may_give_up && !is_continuous(trial)) {
      options.time_limit = std::min(options.time_limit.value_or(longest_search), longest_search);
    }
    const plan found =
        best_plan(trial, scenarios{sizes_}, weighted_form(max_expected_profit{}), options, make_);
    complete_ = complete_ && (found.status == status::infeasible || found.orders.size() > 0);
    return found.status == status::infeasible;
  }

  void drop_needless(rule_list kind, std::span<const std::size_t> block) {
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
  std::vector<service_orders> floors_;
  simplex_factory make_;
  shared_budget budget_;
  Eigen::RowVectorXd sizes_;
  conflict kept_;
  bool complete_ = true;
};

NEWSVENDOR_ENTRY conflict infeasible_subsystem(const assortment& shop, const scenarios* history,
                                               const solve_options& options, simplex_factory make) {
  if (history != nullptr) {
    validate_data(shop, *history, workers{1});
  } else {
    validate(shop);
  }
  std::vector<service_orders> floors(shop.products.size());
  for (std::size_t index = 0; const product& item : shop.products) {
    if (history != nullptr) {
      floors[index] = orders_for_service(item, *history, static_cast<Eigen::Index>(index));
    } else if (has_service_floor(item)) {
      reject("the floor on service of " + product_label(shop, index),
             std::max(item.min_service_level, item.min_fill_rate),
             "must be 0 unless find_conflict is given the scenarios");
    }
    ++index;
  }
  return deletion_filter(shop, std::move(floors), options, make).run();
}

}  // namespace newsvendor::detail
