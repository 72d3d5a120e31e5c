// Legal models that strain the solver's arithmetic or its patience.

#include <Eigen/Core>
#include <cmath>
#include <cstdint>
#include <newsvendor/multi/frontier.hpp>

#include "support/catch.hpp"
#include "support/random_models.hpp"
#include "support/solving.hpp"
#include "support/synthetic_shop.hpp"

namespace extremes {

namespace nv = newsvendor;
using support::near;

TEST_CASE("a penalty that means never run out does not loosen the proof or the floor") {
  const double penalty = GENERATE(1e6, 1e9, 1e11, 1e13);
  CAPTURE(penalty);
  const nv::assortment shop{
      .products = {{.price = 3, .cost = 1, .shortage_penalty = penalty}, {.price = 5, .cost = 2}}};
  const Eigen::MatrixXd days{{10, 30}, {20, 50}, {30, 20}, {15, 70}, {25, 45}};
  // The first product is ordered 30 times, and earns 0, 30, 60, 15 and 45. Ordering 30 of the second earns
  // 90, and 40 on the third day: a mean of 110 in all, and 90 on the worst day. Ordering 45 has the best
  // mean, 125.
  const nv::plan careful = nv::solve(shop, nv::scenarios{days}, nv::mean_cvar{.beta = 0.8});
  CHECK(careful.status == nv::status::optimal);
  CHECK_THAT(careful.objective, near(110 + 90, 1e-8));

  const nv::plan floored =
      nv::solve(shop, nv::scenarios{days}, nv::min_cvar{.beta = 0.8, .min_expected_profit = 130});
  CHECK(floored.status == nv::status::infeasible);
  CHECK_THAT(floored.best_attainable.value_or(0), near(125, 1e-8));
}

TEST_CASE("a penalty so large that rounding hides the prices never gives a false bound") {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    CAPTURE(seed);
    support::model given =
        support::synthetic_shop({.products = 3, .scenarios = 12, .limits = 0, .seed = seed}).as_model();
    given.objective = nv::min_cvar{.beta = 0.5};
    // Such a penalty means that the first product never runs out, as a min_order does.
    support::model stocked = given;
    stocked.shop.products[0].min_order = given.demand.col(0).maxCoeff();
    const support::verdict known = support::verdict_on(stocked);
    given.shop.products[0].shortage_penalty = 1e18;
    CHECK(support::solve_model(given).bound <= known.objective + 1e-5);
  }
}

TEST_CASE("a lambda or a penalty of a million and more does not stall the solver") {
  for (std::uint64_t seed = 0; seed < 120; ++seed) {
    CAPTURE(seed);
    const support::model given = support::random_model(seed, {.most_scenarios = 15});
    const support::model steep = support::steep_model(given, seed);
    CHECK(support::steep_faults(given, steep, support::solve_model(steep)) == support::no_faults);
  }
}

TEST_CASE("a limit that just holds the largest demand does not stall the solver under a huge penalty") {
  const double penalty = GENERATE(1e6, 197767430.30158773, 1e9, 1e11);
  const double lambda = GENERATE(1, 1000);
  CAPTURE(penalty, lambda);
  const nv::assortment shop{
      .products = {{.price = 14, .cost = 6, .salvage = -2, .shortage_penalty = 4},
                   {.price = 14, .cost = 6, .salvage = -2, .shortage_penalty = penalty}},
      .limits = {{.name = "shelf", .bound = 100, .uses = nv::per_product({2, 4})}}};
  const Eigen::MatrixXd days{{16, 25}, {16, 25}, {16, 20}, {16, 25}};
  // The second product fills the shelf, and earns 200, 200, 120 and 200. The first loses 64 a day.
  const nv::plan best = nv::solve(shop, nv::scenarios{days}, nv::mean_cvar{.beta = 0, .lambda = lambda});
  CHECK(best.status == nv::status::optimal);
  CHECK_THAT(best.objective, near((1 + lambda) * (180 - 64), 1e-12));
}

TEST_CASE("tiny sums of money are solved as exactly as ordinary ones") {
  constexpr double money = 1e-15;
  support::model given = support::synthetic_shop({.products = 5, .scenarios = 60, .whole = false}).as_model();
  const support::verdict known = support::verdict_on(given);
  for (nv::product& item : given.shop.products) {
    support::scale_prices(item, money);
  }
  CHECK(faults_against(known, given, support::solve_model(given), money) == support::no_faults);
}

TEST_CASE("a min_order far below the pack size still forces a pack") {
  const nv::assortment shop{.products = {{.price = 3, .cost = 1, .min_order = 1e-10, .pack_size = 1000}}};
  CHECK(nv::solve(shop, nv::scenarios{Eigen::MatrixXd{{10}}}, nv::mean_cvar{}).orders[0] == 1000);
}

TEST_CASE("a product that cannot be ordered does not hide an equality that no packs can meet") {
  const nv::product whole{.price = 3, .cost = 1, .pack_size = 1};
  nv::assortment shop{
      .products = {whole, whole, whole},
      .limits = {{.relation = nv::relation::equal, .bound = 1, .uses = nv::per_product({2, -2, 3})}}};
  const nv::scenarios history{Eigen::MatrixXd{{10, 10, 10}}};
  shop.products[2].max_order = 0;
  CHECK(nv::solve(shop, history, nv::mean_cvar{}).status == nv::status::infeasible);
  shop.products[2].min_order = shop.products[2].max_order = 1;
  CHECK(nv::solve(shop, history, nv::max_expected_profit{}).orders == Eigen::Vector3d{10, 11, 1});
}

TEST_CASE("rules that force orders beyond all range are refused, and open ones are not") {
  const nv::scenarios history{Eigen::MatrixXd{{10}, {20}}};
  nv::assortment shop{.products = {{.price = 3, .cost = 1, .max_order = 1e308}},
                      .limits = {{.name = "oven", .bound = 1e308, .uses = nv::per_product({0.001})}}};
  CHECK(nv::solve(shop, history, nv::max_expected_profit{}).orders[0] == 20);
  shop.limits[0].relation = nv::relation::at_least;
  CHECK_THROWS_WITH(nv::solve(shop, history, nv::mean_cvar{}),
                    support::contains("bound of limit \"oven\" is 1e+308"));
  shop.products[0].min_order = 1e308;
  CHECK_THROWS_WITH(nv::solve(shop, history, nv::mean_cvar{}),
                    support::contains("min_order of product 0 is 1e+308"));
}

TEST_CASE("products that never sell, under limits that repeat each other, do not stall the solver") {
  for (const std::uint64_t seed : {29655U, 37965U, 97855U, 209744U, 34061U, 109455U, 134634U}) {
    CAPTURE(seed);
    const support::model given = support::random_model(
        seed, {.most_products = 4, .most_scenarios = 15, .most_limits = 12, .typical_demand = 4});
    const support::verdict known = support::verdict_on(given);
    const support::twin rescaled = support::rescaled_twin(given, seed);
    CHECK(faults_against(known, given, support::solve_model(given)) == support::no_faults);
    CHECK(faults_against(known, rescaled.restated, support::solve_model(rescaled.restated), rescaled.money) ==
          support::no_faults);
    CHECK(support::solve_model(support::lopsided_model(given, seed)).status != nv::status::stalled);
  }
}

TEST_CASE("a frontier in packs that is stopped at any moment keeps its safest point") {
  const support::model given =
      support::synthetic_shop({.products = 4, .scenarios = 20, .pack_size = 6}).as_model();
  const auto least_cvar =
      static_cast<double>(support::verdict_on({given.shop, given.demand, {}, nv::min_cvar{}}).objective);
  bool proven = false;
  for (int reports = 1, left = 0; left <= 0; reports += 2) {
    CAPTURE(reports);
    left = reports;
    const auto count_down = [&](const nv::progress& /*state*/) { --left; };
    const nv::frontier curve =
        nv::efficient_frontier(given.shop, given.history(), {.points = 3},
                               {.on_progress = count_down, .should_stop = [&] { return left <= 0; }});
    for (const nv::plan& point : curve.points) {
      CHECK(std::isfinite(point.objective + point.gap));
    }
    const bool has_safest = !curve.points.empty() && curve.points.front().status == nv::status::optimal &&
                            std::abs(curve.points.front().cvar - least_cvar) < 1e-6;
    CHECK((has_safest || !proven));
    proven = has_safest;
  }
  CHECK(proven);
}

}  // namespace extremes
