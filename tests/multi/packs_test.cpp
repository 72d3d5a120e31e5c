#include <Eigen/Core>
#include <chrono>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <variant>

#include "multi/brute_force.hpp"
#include "support/catch.hpp"
#include "support/mps_programs.hpp"
#include "support/random_models.hpp"
#include "support/solving.hpp"
#include "support/synthetic_shop.hpp"

namespace packs {

namespace nv = newsvendor;
using support::model;
using support::near;

TEST_CASE("whole packs agree with brute force") {
  for (std::uint64_t seed = 0; seed < 250; ++seed) {
    const model given = support::random_model(
        seed, {.most_products = 3, .most_scenarios = 10, .chance_of_packs = 1, .typical_demand = 10});
    CAPTURE(seed, describe_objective(given));
    const std::optional<double> best = best_by_brute_force(given);
    for (const nv::plan& found :
         {support::solve_model(given), support::solve_whole_lp<nv::clp_simplex>(given)}) {
      CHECK(faults_within(given, found) == support::no_faults);
      CHECK(to_string(found.status) == (best ? "optimal" : "infeasible"));
      CHECK_THAT(found.objective, near(best.value_or(0), 1e-8));
    }
  }
}

TEST_CASE("packs mixed with loose products agree with the whole integer program") {
  for (std::uint64_t seed = 1000; seed < 1150; ++seed) {
    CAPTURE(seed);
    const model given = support::random_model(seed, support::small_with_packs);
    CHECK(faults_against(support::verdict_on(given), given,
                         support::solve_model(given, support::to_the_optimum)) == support::no_faults);
  }
}

TEST_CASE("middling shops in packs agree with GLPK's integer solver") {
  for (std::uint64_t seed = 0; seed < 8; ++seed) {
    CAPTURE(seed);
    model given = support::synthetic_shop(
                      {.products = 8, .scenarios = 30, .pack_size = seed % 2 == 0 ? 6.0 : 4.0, .seed = seed})
                      .as_model();
    given.objective = seed % 4 < 2 ? support::any_objective{nv::mean_cvar{.beta = 0.9}}
                                   : nv::min_cvar{.beta = 0.8, .loss = nv::loss::total_cost};
    const nv::plan found = support::solve_model(given, support::to_the_optimum);
    const support::mps_file file(std::visit(
        [&](const auto& aim) { return nv::scenario_lp(given.shop, given.history(), aim); }, given.objective));
    CHECK(found.status == nv::status::optimal);
    CHECK(faults_within(given, found) == support::no_faults);
    CHECK_THAT(found.objective, near(-given.sense() * file.minimum_by_glpsol(), 1e-6));
  }
}

TEST_CASE("shelves in packs under one budget agree with the whole integer program") {
  for (std::uint64_t seed = 0; seed < 6; ++seed) {
    CAPTURE(seed);
    model given =
        support::synthetic_shop({.products = 9, .scenarios = 12, .limits = 1, .pack_size = 4, .seed = seed})
            .as_model();
    for (std::size_t first = 0; first < 9; first += 3) {
      const double usual = given.demand.middleCols(static_cast<Eigen::Index>(first), 3).mean();
      given.shop.limits.push_back(
          {.bound = std::round(2.5 * usual), .uses = {{first, 1}, {first + 1, 2}, {first + 2, 2.5}}});
    }
    const nv::plan whole = support::solve_whole_lp<nv::glpk_simplex>(given);
    REQUIRE(whole.status == nv::status::optimal);
    CHECK(support::solve_model(given, {.gap = 0.5}).bound >= whole.objective - 1e-7);
    CHECK_THAT(support::solve_model(given, support::to_the_optimum).objective, near(whole.objective, 1e-8));
  }
}

TEST_CASE("branches given up within the gap still count in the bound") {
  int short_of_best = 0;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    CAPTURE(seed);
    support::seeded_random random(seed);
    model given{.demand = Eigen::MatrixXd::NullaryExpr(3, 3, [&] { return random.uniform(2, 9); })};
    for (int index = 0; index < 3; ++index) {
      given.shop.products.push_back(
          {.price = random.uniform(3, 9), .cost = 2, .max_order = 6, .pack_size = 1});
    }
    // An equality defeats rounding, so the first plan is often not the best.
    given.shop.limits.push_back(
        {.relation = nv::relation::equal, .bound = 48, .uses = nv::per_product({3, 5, 7})});
    const double best = best_by_brute_force(given).value();
    const nv::plan found = support::solve_model(given, {.gap = random.uniform(0.05, 0.5)});
    CHECK(found.bound >= best - 1e-9);
    short_of_best += found.objective < best - 1e-9 ? 1 : 0;
  }
  CHECK(short_of_best > 5);
}

TEST_CASE("a wide gap ends the search early with a true bound") {
  const model given = support::synthetic_shop({.scenarios = 40, .pack_size = 6}).as_model();
  const support::mps_file file(nv::scenario_lp(given.shop, given.history(), nv::mean_cvar{}));
  const double optimum = -file.minimum_by_glpsol();
  const nv::plan found = support::solve_model(given, {.gap = 0.2});
  CHECK(found.status == nv::status::within_gap);
  CHECK(faults_within(given, found) == support::no_faults);
  CHECK(found.gap <= 0.2);
  CHECK(found.bound >= optimum);
}

TEST_CASE("a bound that is a multiple of a decimal pack can be reached") {
  const model given{
      .shop = {.products = {{.price = 5, .cost = 1, .min_order = 0.3, .max_order = 0.3, .pack_size = 0.1}}},
      .demand = Eigen::MatrixXd{{1}}};
  for (const nv::plan& found :
       {support::solve_model(given), support::solve_whole_lp<nv::clp_simplex>(given)}) {
    REQUIRE(found.status == nv::status::optimal);
    CHECK_THAT(found.orders[0], near(0.3, 1e-15));
  }
}

TEST_CASE("an equality that no whole packs can meet is infeasible") {
  const nv::assortment shop{
      .products = {{.price = 5, .cost = 1, .pack_size = 4}, {.price = 3, .cost = 1, .pack_size = 6}},
      .limits = {{.name = "van",
                  .relation = nv::relation::equal,
                  .bound = 31,
                  .uses = nv::per_product({1, GENERATE(1.0, -1.0)})}}};
  const nv::plan found = nv::solve(shop, nv::scenarios{Eigen::MatrixXd{{10, 20}}}, nv::mean_cvar{},
                                   {.time_limit = std::chrono::seconds{20}});
  CHECK(to_string(found.status) == "infeasible");
}

}  // namespace packs
