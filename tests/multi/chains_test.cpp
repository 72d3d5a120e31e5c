// Chains whose shops have limits of their own, which the solver takes block by block.

#include <Eigen/Core>
#include <cstddef>
#include <cstdint>
#include <vector>

#include <newsvendor/multi/limit_effects.hpp>

#include "support/catch.hpp"
#include "support/random_models.hpp"
#include "support/solving.hpp"
#include "support/synthetic_chain.hpp"

namespace chains {

namespace nv = newsvendor;
using support::model;

void check_against_whole_lp(const model& given) {
  const nv::plan found = support::solve_model(given);
  CHECK(to_string(found.route) == "block_angular");
  CHECK(faults_against(support::verdict_on(given), given, found) == support::no_faults);
}

TEST_CASE("a chain with one or three limits in each shop agrees with the whole LP") {
  const auto [limits, objective] = GENERATE(table<int, support::any_objective>(
      {{1, nv::mean_cvar{.beta = 0.6}}, {3, nv::min_cvar{.beta = 0.5, .loss = nv::loss::total_cost}}}));
  model given = support::synthetic_chain({.shops = 70,
                                          .items = 6,
                                          .scenarios = 6,
                                          .whole = limits == 1,
                                          .limit_score = 0,
                                          .limits_in_shop = limits})
                    .as_model();
  given.objective = objective;
  check_against_whole_lp(given);
}

TEST_CASE("chains with limits of every awkward kind agree with the whole LP") {
  for (std::uint64_t seed = 0; seed < 6; ++seed) {
    CAPTURE(seed);
    check_against_whole_lp(
        support::random_model(seed, {.most_products = 3, .most_scenarios = 5, .shops = 70}));
  }
}

/// Each shop has room for 25 loaves and cakes, and all bake from one budget for cakes. A loaf earns 2 up to
/// 10 and 0.5 up to 20; a cake earns 3 up to 10 and 1 up to 20.
model twin_shops(std::size_t shops, double cakes_for_each) {
  model chain{.demand = Eigen::MatrixXd{{10}, {20}}.replicate(1, 2 * static_cast<Eigen::Index>(shops)),
              .objective = nv::max_expected_profit{}};
  chain.shop.limits.push_back({.name = "cakes", .bound = cakes_for_each * static_cast<double>(shops)});
  for (std::size_t shop = 0; shop < shops; ++shop) {
    chain.shop.products.push_back({.price = 3, .cost = 1});
    chain.shop.products.push_back({.price = 4, .cost = 1});
    chain.shop.limits[0].uses.push_back({2 * shop + 1, 1});
    chain.shop.limits.push_back({.bound = 25, .uses = {{2 * shop, 1}, {2 * shop + 1, 1}}});
  }
  return chain;
}

TEST_CASE("more shops than the dense simplex has rows, and all tied, are proven optimal") {
  const nv::plan found = support::solve_model(twin_shops(8100, 12));
  REQUIRE(to_string(found.status) == "optimal");
  CHECK_THAT(found.objective, support::near(8100 * (20 + 3 * 0.5 + 30 + 2 * 1), 1e-9));
  CHECK_THAT(found.shadow_prices[0], support::near(1 - 0.5, 1e-9));
  CHECK_THAT(found.shadow_prices[8100], support::near(0.5, 1e-9));
}

TEST_CASE("a study of a chain's limits tries only those that matter most") {
  const model chain = twin_shops(200, 12);
  const nv::max_expected_profit objective;
  const nv::limit_study study = nv::study_limits(chain.shop, chain.history(), objective,
                                                 support::solve_model(chain), {.most_limits = 3});
  CHECK(study.tried == 3);
  CHECK(study.left_out == 198);
  CHECK(study.effects[0].step == 30);
  CHECK_THAT(study.effects[0].change.value().objective, support::near(30 * (1 - 0.5), 1e-6));
  int shelves = 0;
  for (std::size_t index = 1; index < study.effects.size(); ++index) {
    if (const auto& change = study.effects[index].change) {
      CHECK_THAT(change->objective, support::near(0.3 * 0.5, 1e-4));
      ++shelves;
    }
  }
  CHECK(shelves == 2);
}

TEST_CASE("a chain's plan has the same bits on one thread and on two") {
  const model given = support::synthetic_chain({.shops = 100, .items = 6, .scenarios = 40}).as_model();
  const nv::plan one = support::solve_model(given, {.threads = 1});
  const nv::plan two = support::solve_model(given, {.threads = 2});
  CHECK(to_string(one.status) == "optimal");
  CHECK((one.orders == two.orders && one.bound == two.bound && one.shadow_prices == two.shadow_prices));
}

TEST_CASE("too many limits that link everything are refused with the reason") {
  model given{.shop = {.products = {{.price = 3, .cost = 1}, {.price = 4, .cost = 1}}},
              .demand = Eigen::MatrixXd{{10, 10}}};
  given.shop.limits.assign(8001, {.bound = 5, .uses = {{0, 1}, {1, 1}}});
  CHECK_THROWS_WITH(support::solve_model(given), support::contains("must be at most 8000"));
}

}  // namespace chains
