#include <cstdint>
#include <optional>
#include <utility>

#include "multi/brute_force.hpp"
#include "support/catch.hpp"
#include "support/random_models.hpp"
#include "support/solving.hpp"

namespace loss_leaders {

namespace nv = newsvendor;
using support::model;
using support::near;

/// Prices some products at their cost, at their salvage, or between the two.
model with_loss_leaders(std::uint64_t seed, const support::model_shape& shape) {
  model given = support::random_model(seed, shape);
  support::seeded_random random(~seed);
  for (nv::product& item : given.shop.products) {
    if (const int halves = random.whole(0, 4); halves <= 2) {
      item.price = halves == 2 ? item.cost : item.salvage + halves * (item.cost - item.salvage) / 2;
    }
  }
  return given;
}

TEST_CASE("loss leaders in packs agree with brute force") {
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    const model given = with_loss_leaders(seed, {.most_products = 3,
                                                 .most_scenarios = 10,
                                                 .chance_of_packs = 1,
                                                 .typical_demand = 10,
                                                 .with_terms = seed % 2 == 0});
    CAPTURE(seed, describe(given));
    const std::optional<double> best = best_by_brute_force(given);
    const nv::plan found = support::solve_model(given, support::to_the_optimum);
    CHECK(faults_within(given, found) == support::no_faults);
    CHECK(to_string(found.status) == (best ? "optimal" : "infeasible"));
    CHECK_THAT(found.objective, near(best.value_or(0), 1e-7));
  }
}

TEST_CASE("loose loss leaders agree with the whole linear program") {
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    const model given = with_loss_leaders(seed, {.with_terms = seed % 3 == 0});
    CAPTURE(seed, describe(given));
    CHECK(faults_against(support::verdict_on(given), given,
                         support::solve_model(given, support::to_the_optimum)) == support::no_faults);
  }
}

TEST_CASE("a loss leader gets its least allowed order, unless its penalty pays for more") {
  const double price = GENERATE(0.0, 1.0, 2.0);
  using expectation = std::pair<nv::product, double>;
  const auto [bun, order] = GENERATE(
      expectation({}, 0), expectation({.min_order = 7}, 7), expectation({.min_order = 7, .pack_size = 6}, 12),
      expectation({.min_service_level = 0.5}, 30), expectation({.shortage_penalty = 100}, 40));
  model given{.shop = {.products = {{.price = 5, .cost = 2}, bun}}};
  given.shop.products[1].price = price;
  given.shop.products[1].cost = 2;
  given.demand = Eigen::MatrixXd{{10, 50}, {20, 40}, {30, 30}, {40, 20}};
  given.objective = GENERATE(support::any_objective{nv::max_expected_profit{}},
                             support::any_objective{nv::mean_cvar{.beta = 0.5}},
                             support::any_objective{nv::min_cvar{.beta = 0.5, .loss = nv::loss::total_cost}});
  CAPTURE(describe(given));
  const nv::plan found = support::solve_model(given);
  CHECK(faults_within(given, found) == support::no_faults);
  if (bun.shortage_penalty > 0) {
    CHECK(found.orders[1] > order);
  } else {
    CHECK_THAT(found.orders[1], near(order, 1e-9));
  }
}

}  // namespace loss_leaders
