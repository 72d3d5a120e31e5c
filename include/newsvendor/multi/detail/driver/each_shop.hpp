#pragma once

// The entry points of `split_chain` and `solve_shops`.

#include <Eigen/Core>
#include <algorithm>
#include <cstddef>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <newsvendor/multi/detail/common/control.hpp>
#include <newsvendor/multi/detail/common/matrix_passes.hpp>
#include <newsvendor/multi/each_shop.hpp>

namespace newsvendor {
namespace detail {

/// A view if the columns are neighbours, and otherwise a copy. `columns` rise.
inline scenarios columns_of(const scenarios& history, const std::vector<std::size_t>& columns) {
  const demand_matrix all = history.demand();
  const auto column = [&](Eigen::Index at) {
    return static_cast<Eigen::Index>(columns[static_cast<std::size_t>(at)]);
  };
  const Eigen::Index count = std::ssize(columns);
  if (column(count - 1) - column(0) + 1 == count) {
    return history.with_demand(demand_matrix(all.data() + column(0) * all.outerStride(), all.rows(), count,
                                             {all.outerStride(), all.innerStride()}));
  }
  Eigen::MatrixXd copy(all.rows(), count);
  for (Eigen::Index at = 0; at < count; ++at) {
    for (Eigen::Index row = 0; row < all.rows(); ++row) {
      copy(row, at) = all(row, column(at));
    }
  }
  return history.with_demand(std::move(copy));
}

/// Where a chain's product goes.
struct place_in_shop {
  std::size_t shop = 0;
  std::size_t index = 0;
};

inline void hand_limit_to_its_shop(const limit& rule, std::size_t number,
                                   std::span<const place_in_shop> places, std::span<shop_problem> shops) {
  limit own{.name = rule.name, .relation = rule.relation, .bound = rule.bound};
  shop_problem* owner = shops.data();
  for (const usage& use : rule.uses) {
    if (use.amount == 0) {
      continue;
    }
    shop_problem& user = shops[places[use.product].shop];
    if (!own.uses.empty() && &user != owner) {
      throw invalid_argument("limit \"" + rule.name + '"',
                             "on shops \"" + owner->name + "\" and \"" + user.name + '"',
                             "must be on one shop if each is planned alone");
    }
    owner = &user;
    own.uses.push_back({.product = places[use.product].index, .amount = use.amount});
  }
  owner->shop.limits.push_back(std::move(own));
  owner->limits.push_back(number);
}

/// Each shop has a delivery of its own from the suppliers that it uses, on the chain's terms.
inline void hand_out_suppliers(const assortment& chain, std::span<shop_problem> shops) {
  const std::vector<std::size_t> sources = supplier_indices(chain);
  std::vector<const shop_problem*> last_user(chain.suppliers.size());
  for (shop_problem& own : shops) {
    for (const std::size_t index : own.products) {
      own.shop.supplier_of.push_back(chain.supplier_of[index]);
      if (const std::size_t source = sources[index];
          source != no_supplier && std::exchange(last_user[source], &own) != &own) {
        own.shop.suppliers.push_back(chain.suppliers[source]);
      }
    }
  }
}

inline plan plan_of_shop(const shop_problem& one, std::size_t number, const weighted_objective& objective,
                         const solve_options& options, simplex_factory make) {
  try {
    return best_plan(one.shop, one.history, objective, options, make);
  } catch (const invalid_argument& error) {
    rethrow_for(error, "shop " + (one.name.empty() ? number_text(number) : '"' + one.name + '"'));
  }
}

NEWSVENDOR_ENTRY std::vector<plan> best_plans(std::span<const shop_problem> shops,
                                              const weighted_objective& objective,
                                              const solve_options& options, simplex_factory make) {
  solve_options each = options;
  each.on_progress = nullptr;
  if (options.should_stop) {
    each.should_stop = [&options] {
      bool stop = false;
      one_at_a_time([&] { stop = options.should_stop(); });
      return stop;
    };
  }
  validate(options);
  each.threads = shops.size() > 1 ? 1 : options.threads;
  const shared_budget budget(each);
  const search_control control(options);
  std::vector<plan> plans(shops.size());
  constexpr Eigen::Index cost_of_a_solve = 1 << 17;
  workers{options.threads}.for_blocks(std::ssize(shops), 1, cost_of_a_solve, [&](const block& part) {
    const auto number = static_cast<std::size_t>(part.number);
    plans[number] = plan_of_shop(shops[number], number, objective, budget.remaining(), make);
    if (part.on_calling_thread) {
      control.report(infinity(), -infinity(), 1);
    }
  });
  return plans;
}

}  // namespace detail

NEWSVENDOR_ENTRY std::vector<shop_problem> split_chain(const assortment& chain, const scenarios& history,
                                                       std::span<const std::string> shop_of) {
  validate(chain);
  detail::require_column_for_each_product(history, chain.products.size());
  detail::require(shop_of.size() == chain.products.size(), "the number of shop names", shop_of.size(),
                  "must equal the number of products");
  std::vector<shop_problem> shops;
  std::vector<detail::place_in_shop> places;
  std::map<std::string_view, std::size_t> numbers;
  for (std::size_t index = 0; index < shop_of.size(); ++index) {
    const std::size_t number = numbers.try_emplace(shop_of[index], shops.size()).first->second;
    if (number == shops.size()) {
      shops.push_back({.history = history, .name = shop_of[index]});
    }
    shop_problem& own = shops[number];
    places.push_back({number, own.products.size()});
    own.products.push_back(index);
    own.shop.products.push_back(chain.products[index]);
    if (!chain.names.empty()) {
      own.shop.names.push_back(chain.names[index]);
    }
  }
  for (std::size_t number = 0; number < chain.limits.size(); ++number) {
    detail::hand_limit_to_its_shop(chain.limits[number], number, places, shops);
  }
  if (!chain.supplier_of.empty()) {
    detail::hand_out_suppliers(chain, shops);
  }
  for (shop_problem& own : shops) {
    own.history = detail::columns_of(history, own.products);
  }
  return shops;
}

}  // namespace newsvendor
