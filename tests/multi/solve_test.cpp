#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <map>
#include <string>
#include <variant>

#include "support/catch.hpp"
#include "support/random_models.hpp"
#include "support/solving.hpp"

namespace solving {

namespace nv = newsvendor;
using support::model;
using support::near;

/// Counts the awkward kinds of model, so that a change to the generator cannot quietly drop one.
void tally_kinds(const model& given, const support::verdict& known, std::map<std::string, int>& seen) {
  const Eigen::Index days = given.demand.rows();
  const auto* blend = std::get_if<nv::mean_cvar>(&given.objective);
  const auto is_equality = [](const nv::limit& rule) { return rule.relation == nv::relation::equal; };
  const std::map<std::string, bool> kinds{
      {"whole demand", given.demand == given.demand.array().round().matrix()},
      {"duplicate scenarios", days > 1 && given.demand.row(0) == given.demand.row(1)},
      {"one scenario", days == 1},
      {"a product that never sells", given.demand.colwise().maxCoeff().minCoeff() == 0},
      {"a weight of 0", (given.weights.array() == 0).any()},
      {"beta 0", given.beta() == 0},
      {"lambda 0", blend != nullptr && blend->lambda == 0},
      {"a tail thinner than one scenario", days > 1 && (1 - given.beta()) * static_cast<double>(days) < 1},
      {"an equality", known.feasible && std::ranges::any_of(given.shop.limits, is_equality)},
      {"conflicting limits", !known.feasible && !known.best_attainable},
      {"a floor out of reach", known.best_attainable && !given.has_ceiling()},
      {"a ceiling out of reach", known.best_attainable && given.has_ceiling()}};
  for (const auto& [kind, present] : kinds) {
    seen[kind] += present ? 1 : 0;
  }
  ++seen["objective " + std::to_string(given.objective.index()) + ", loss " +
         std::to_string(static_cast<int>(given.loss()))];
}

TEST_CASE("the default solver agrees with the whole LP on 1200 seeded models") {
  std::map<std::string, int> seen;
  for (std::uint64_t seed = 0; seed < 1200; ++seed) {
    const model given = support::random_model(seed);
    CAPTURE(seed, describe_objective(given));
    const support::verdict known = support::verdict_on(given);
    CHECK(faults_against(known, given, support::solve_model(given)) == support::no_faults);
    tally_kinds(given, known, seen);
  }
  CHECK(seen.size() == 12 + 5 * 4);
  for (const auto& kind : seen) {
    CAPTURE(kind.first);
    CHECK(kind.second >= 5);
  }
}

TEST_CASE("the default solver agrees with the whole LP when scenarios must be pooled") {
  for (std::uint64_t seed = 2000; seed < 2020; ++seed) {
    CAPTURE(seed);
    const model given =
        support::random_model(seed, {.most_products = 12, .most_scenarios = 400, .most_limits = 6});
    CHECK(faults_against(support::verdict_on(given), given, support::solve_model(given)) ==
          support::no_faults);
  }
}

TEST_CASE("the default solver reaches the optimum over Clp and over GLPK") {
  for (std::uint64_t seed = 3000; seed < 3150; ++seed) {
    CAPTURE(seed);
    const model given = support::random_model(seed);
    const support::verdict known = support::verdict_on(given);
    CHECK(faults_against(known, given, support::solve_model<nv::clp_simplex>(given)) == support::no_faults);
    CHECK(faults_against(known, given, support::solve_model<nv::glpk_simplex>(given)) == support::no_faults);
  }
}

/// Its duals are too large by up to a half, and by another factor in each row.
struct careless_simplex : nv::builtin_simplex {
  [[nodiscard]] Eigen::VectorXd dual() const {
    const Eigen::VectorXd exact = builtin_simplex::dual();
    return exact.cwiseProduct(Eigen::VectorXd::LinSpaced(exact.size(), 1, 1.5));
  }
};

TEST_CASE("wrong duals from the simplex never give a false bound") {
  int stalls = 0;
  for (std::uint64_t seed = 5000; seed < 5060; ++seed) {
    CAPTURE(seed);
    const model given = support::random_model(seed);
    const support::verdict known = support::verdict_on(given);
    const nv::plan found = support::solve_model<careless_simplex>(given);
    CHECK(faults_within(given, found) == support::no_faults);
    if (found.orders.size() > 0) {
      CHECK(given.sense() * (found.bound - known.objective) >= -known.uncertainty);
    }
    stalls += found.status == nv::status::stalled ? 1 : 0;
  }
  CHECK(stalls > 0);
}

TEST_CASE("products of very different turnover under an equality do not give a false bound") {
  const model given = support::lopsided_model(support::random_model(78527), 78527);
  CHECK(faults_against(support::verdict_on(given), given, support::solve_model(given)) == support::no_faults);
}

TEST_CASE("a shadow price lies between the finite differences on its two sides") {
  constexpr double step = 0.25;
  int priced = 0;
  for (std::uint64_t seed = 4000; seed < 4100; ++seed) {
    const model given = support::random_model(seed, {.most_scenarios = 15});
    const nv::plan found = support::solve_model(given);
    for (Eigen::Index row = 0; found.status == nv::status::optimal && row < found.shadow_prices.size();
         ++row) {
      priced += std::abs(found.shadow_prices[row]) > 1e-3 ? 1 : 0;
      for (const double change : {-step, step}) {
        CAPTURE(seed, row, change);
        model moved = given;
        moved.shop.limits[static_cast<std::size_t>(row)].bound += change;
        const support::verdict known = support::verdict_on(moved);
        const support::wide promised = found.objective + change * found.shadow_prices[row];
        CHECK((!known.feasible || given.sense() * (known.objective - promised) <= known.uncertainty));
      }
    }
  }
  CHECK(priced > 30);
}

TEST_CASE("a shadow price has the sign of the objective's own sense") {
  // Every loaf sells, so each further one that the oven allows earns 3.
  const nv::assortment shop{.products = {{.price = 5, .cost = 2}},
                            .limits = {{.name = "oven", .bound = 8, .uses = {{0, 2}}}}};
  const nv::scenarios history{Eigen::MatrixXd{{10}, {20}}};
  CHECK_THAT(nv::solve(shop, history, nv::max_expected_profit{}).shadow_prices[0], near(1.5, 1e-9));
  CHECK_THAT(nv::solve(shop, history, nv::min_cvar{}).shadow_prices[0], near(-1.5, 1e-9));
  CHECK_THAT(nv::solve(shop, history, nv::mean_cvar{.lambda = 3}).shadow_prices[0], near(6, 1e-9));
}

TEST_CASE("the best attainable floor or ceiling can be met") {
  int reported = 0;
  for (std::uint64_t seed = 5000; seed < 5100; ++seed) {
    CAPTURE(seed);
    model given = support::random_model(seed);
    given.set_condition(given.has_ceiling() ? -1e7 : 1e7);
    if (const nv::plan refused = support::solve_model(given); refused.best_attainable) {
      CHECK(refused.status == nv::status::infeasible);
      CHECK(refused.orders.size() == 0);
      given.set_condition(refused.best_attainable);
      const nv::plan found = support::solve_model(given);
      CHECK(to_string(found.status) == "optimal");
      CHECK(faults_within(given, found) == support::no_faults);
      ++reported;
    }
  }
  CHECK(reported > 40);
}

TEST_CASE("a tight budget never buys negative stock of one product to pay for another") {
  // As the paper prints it, the LP would order −9 of the first to afford 10 of the second, and report 81
  // instead of 9.
  const nv::assortment shop{.products = {{.price = 2, .cost = 1}, {.price = 10, .cost = 1}},
                            .limits = {{.name = "budget", .bound = 1, .uses = nv::per_product({1, 1})}}};
  const nv::scenarios history{Eigen::MatrixXd{{10, 10}}};
  const nv::mean_cvar objective{.lambda = 0};
  for (const nv::plan& found :
       {nv::solve(shop, history, objective), nv::solve_full_lp<nv::clp_simplex>(shop, history, objective)}) {
    CHECK(found.orders.isApprox(Eigen::Vector2d{0, 1}));
    CHECK_THAT(found.objective, near(9, 1e-9));
  }
  nv::linear_program printed = nv::scenario_lp(shop, history, objective);
  printed.column_lower.head(2).setConstant(-std::numeric_limits<double>::infinity());
  nv::clp_simplex simplex;
  simplex.load(printed);
  REQUIRE(simplex.solve() == nv::status::optimal);
  CHECK_THAT(simplex.primal()[0], near(-9, 1e-9));
}

}  // namespace solving
