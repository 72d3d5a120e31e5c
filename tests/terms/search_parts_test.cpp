// The search finds the best of a few plans at once, which would hide a false bound or a broken heuristic. So
// these tests read its parts.

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include <newsvendor/multi/detail/common/restated_model.hpp>
#include <newsvendor/multi/detail/mip/dantzig_wolfe.hpp>
#include <newsvendor/multi/detail/mip/incumbent_search.hpp>
#include <newsvendor/multi/detail/mip/knapsack_bound.hpp>
#include <newsvendor/multi/detail/mip/rounding_heuristic.hpp>

#include "multi/brute_force.hpp"
#include "support/catch.hpp"
#include "support/random_models.hpp"
#include "support/solving.hpp"
#include "support/synthetic_chain.hpp"

namespace search_parts {

namespace nv = newsvendor;
namespace detail = nv::detail;
using support::model;
using support::near;

/// The root of a search, with multipliers that no master has improved.
struct root_node {
  nv::solve_options options;
  detail::search_control control{options};
  detail::weighted_objective aim;
  detail::restated_model plain;
  detail::scenario_model demand;
  detail::domain node;
  bool is_possible = node.propagate() && !node.space().bounds_cross();
  detail::knapsack_rows rows{demand, node};
  detail::relaxation_state state{demand};

  explicit root_node(const model& given)
      : aim(detail::weighted_form(given.objective)),
        plain(given.shop, given.history()),
        demand(detail::exact_model(plain.shop(), plain.history(), aim.measure_of_risk(), {})),
        node(plain.shop(), detail::continuous_space(plain.shop(), detail::delivery_rows(plain.shop())),
             aim.loss_at_risk() == nv::loss::net_loss) {
    if (is_possible) {
      state.use_space(node.space());
      state.aim = static_cast<const detail::goal&>(aim);
      state.move_to(node.space().lower);
      state.reset_duals();
      state.respond();
    }
  }
};

constexpr support::model_shape tiny{.most_products = 3,
                                    .most_scenarios = 6,
                                    .most_limits = 3,
                                    .chance_of_packs = 1,
                                    .typical_demand = 7,
                                    .with_terms = true};

TEST_CASE("neither knapsacks nor columns raise a bound past the best plan, at any multipliers") {
  int by_knapsacks = 0;
  int by_columns = 0;
  for (std::uint64_t seed = 5000; seed < 5300; ++seed) {
    CAPTURE(seed);
    const model given = support::random_model(seed, tiny);
    const std::optional<double> best = best_by_brute_force(given);
    if (!best) {
      continue;
    }
    const double least = -given.sense() * *best + 1e-9 * (1 + std::abs(*best));
    root_node root(given);
    detail::relaxation_state& state = root.state;
    support::seeded_random random(seed);
    std::ranges::generate(state.duals.limits, [&] { return random.chance(0.5) ? random.uniform(-1, 1) : 0; });
    state.duals.limits = root.node.space().allowed_prices(state.duals.limits);
    state.respond();
    detail::reduced_costs costs(root.demand, root.node, state.duals, state.bound.orders);
    const Eigen::VectorXd fractional = state.bound.orders.array() + 0.25;  // So that every limit is tried.
    const double raised =
        state.bound.value +
        detail::knapsack_bound(root.rows, costs, fractional, detail::infinity()).surcharge();
    CHECK(raised <= least);
    by_knapsacks += raised > state.bound.value + 0.01 ? 1 : 0;

    const detail::any_simplex simplex = detail::make_simplex<nv::builtin_simplex>(root.control);
    detail::dantzig_wolfe columns(root.demand, root.node, root.rows, root.aim, simplex, root.control);
    columns.start_from(state.duals, state.point.orders);
    const double bound = columns.raise_bound(root.node, {.tolerance = 1e-9});
    CHECK(bound <= least);
    by_columns += bound > raised + 0.01 ? 1 : 0;
  }
  CHECK(by_knapsacks > 100);
  CHECK(by_columns > 50);
}

TEST_CASE("the knapsack of a shop's only limit is its optimum, in packs or not") {
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    CAPTURE(seed);
    support::seeded_random random(seed);
    model given{.demand = Eigen::MatrixXd::NullaryExpr(5, 4, [&] { return random.uniform(2, 16); }),
                .objective = nv::max_expected_profit{}};
    nv::limit& rule = given.shop.limits.emplace_back(
        nv::limit{.relation = seed % 2 == 0 ? nv::relation::at_most : nv::relation::at_least});
    rule.bound = seed % 2 == 0 ? random.uniform(10, 50) : random.uniform(40, 80);
    for (std::size_t index = 0; index < 4; ++index) {
      nv::product& item = given.shop.products.emplace_back(
          nv::product{.price = random.uniform(3, 9), .cost = 2, .max_order = 30});
      item.pack_size = random.one_of({0.0, 3.0});
      item.fixed_cost = random.one_of({0.0, 15.0});
      item.min_if_ordered = random.one_of({0.0, 8.0});
      rule.uses.push_back({index, index == 0 ? random.uniform(-2, 2) : random.uniform(1, 3)});
    }
    const root_node root(given);
    detail::reduced_costs costs(root.demand, root.node, root.state.duals, root.state.bound.orders);
    const detail::knapsack_solution found = detail::solve_limit(costs, 0, root.rows[0], detail::infinity());
    const auto best = static_cast<double>(support::verdict_on(given).objective);
    CHECK_THAT(-root.state.bound.value - found.bound, near(best, 1e-8));
    REQUIRE(found.orders.size() == 4);
    const Eigen::VectorXd orders = Eigen::Vector4d(found.orders.data());
    CHECK(!broken_rule(given, orders, support::allowed_miss));
    CHECK_THAT(static_cast<double>(figures_by_definition(given, orders).objective), near(best, 1e-8));
  }
}

Eigen::VectorXd rounded(const model& given, const Eigen::VectorXd& orders) {
  const root_node root(given);
  return detail::rounding_heuristic(root.demand, root.aim, root.control)
      .round(root.node.space(), orders, root.state.duals)
      .orders;
}

TEST_CASE("rounding repairs a limit at the least loss, fills room, swaps packs and crosses a minimum") {
  model given{
      .shop = {.products = {{.price = 3, .cost = 2, .pack_size = 5}, {.price = 9, .cost = 2, .pack_size = 5}},
               .limits = {{.bound = 30, .uses = nv::per_product({1, 1})}}},
      .demand = Eigen::MatrixXd{{20, 20}},
      .objective = nv::max_expected_profit{}};
  // The second product earns more, so it gets its whole demand and the first gets the rest.
  CHECK(rounded(given, Eigen::Vector2d(13, 18)) == Eigen::Vector2d(10, 20));
  CHECK(rounded(given, Eigen::Vector2d(1, 1)) == Eigen::Vector2d(10, 20));
  CHECK(rounded(given, Eigen::Vector2d(20, 10)) == Eigen::Vector2d(10, 20));
  given.shop.products[0].min_if_ordered = 15;
  CHECK(rounded(given, Eigen::Vector2d(0, 20)) == Eigen::Vector2d(0, 20));
  given.shop.limits[0].bound = 35;
  CHECK(rounded(given, Eigen::Vector2d(2, 20)) == Eigen::Vector2d(15, 20));
}

TEST_CASE("rounding a chain's continuous plan keeps every limit and loses little") {
  model given = support::synthetic_chain({.shops = 6, .items = 5, .scenarios = 40}).as_model();
  const nv::plan loose = support::solve_model(given);
  for (nv::product& item : given.shop.products) {
    item.pack_size = 2;
  }
  const Eigen::VectorXd orders = rounded(given, loose.orders);
  CHECK(!broken_rule(given, orders, support::allowed_miss));
  CHECK(figures_by_definition(given, orders).objective > 0.98 * loose.objective);
}

TEST_CASE("a suggestion that overfills its shelves and cannot reach free delivery still leads to a plan") {
  // Each shelf holds one and two thirds of a minimum, so a relaxation leans towards both of its products.
  model given{.shop = {.suppliers = {{.name = "mill", .delivery_fee = 5, .free_from = 1000}}},
              .demand = Eigen::MatrixXd::Constant(1, 12, 12),
              .objective = nv::max_expected_profit{}};
  for (std::size_t first = 0; first < 12; first += 2) {
    given.shop.products.push_back({.price = 5, .cost = 2, .fixed_cost = 1, .min_if_ordered = 12});
    given.shop.products.push_back({.price = 4, .cost = 2, .fixed_cost = 1, .min_if_ordered = 12});
    given.shop.limits.push_back({.bound = 20, .uses = {{first, 1}, {first + 1, 1}}});
  }
  given.shop.supplier_of.assign(12, "mill");
  const root_node root(given);
  const detail::search_control& control = root.control;
  const detail::any_simplex simplex = detail::make_simplex<nv::builtin_simplex>(control);
  detail::relaxation_solver solver(root.demand, simplex, control);
  detail::incumbent_search search(root.demand, root.node, root.aim, solver, control);
  search.follow({Eigen::VectorXd::Constant(12, 10), {2}}, root.state.duals);
  CHECK_THAT(search.best.profit, near(6 * (36 - 1) - 5, 1e-12));
}

TEST_CASE("a fractional total of packs is split between its whole neighbours") {
  const nv::product roll{.price = 3, .cost = 1, .pack_size = 6};
  const root_node root(
      model{.shop = {.products = {roll, roll}, .limits = {{.bound = 100, .uses = nv::per_product({2, 2})}}},
            .demand = Eigen::MatrixXd{{20, 20}}});
  const auto branches = [&](double first, double second) {
    return detail::branches_on_counts(root.rows.counts(), root.node.space(), Eigen::Vector2d(first, second));
  };
  CHECK(branches(8, 10).empty());
  REQUIRE(branches(8, 12).size() == 1);
  CHECK(branches(8, 12)[0].first.change.bound == 36);
  CHECK(branches(8, 12)[0].second.change.bound == 48);
}

}  // namespace search_parts
