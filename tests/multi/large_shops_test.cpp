// The routes that the solver takes only for very many scenarios or very many products.

#include <Eigen/Core>
#include <cstdint>
#include <vector>

#include <newsvendor/multi/detail/many_scenarios/solver.hpp>

#include "support/catch.hpp"
#include "support/random_models.hpp"
#include "support/solving.hpp"
#include "support/synthetic_shop.hpp"

namespace large_shops {

namespace nv = newsvendor;
using support::model;

TEST_CASE("repeating the scenarios until the solver samples them leaves the optimum alone") {
  for (const std::uint64_t seed : {2100U, 2101U, 2102U, 2103U, 201002U}) {
    CAPTURE(seed);
    const model given = support::random_model(seed, {.most_products = 4, .most_scenarios = 600});
    const model repeated = support::repeated_model(given, 60'000, seed % 2 == 0);
    CHECK(faults_against(support::verdict_on(given), given, support::solve_model(repeated)) ==
          support::no_faults);
  }
}

// The default solver would hide a failure here by taking the exact model, at many times the memory.
TEST_CASE("the pooled model proves an ordinary shop by itself") {
  namespace detail = nv::detail;
  const model given =
      support::synthetic_shop({.products = 3, .scenarios = 50'000, .whole = false}).as_model();
  const nv::scenarios history = given.history();
  const nv::solve_options options;
  const detail::search_control control(options);
  nv::builtin_simplex simplex;
  const detail::any_simplex erased = detail::erase_simplex(simplex, control);
  const detail::weighted_objective aim = detail::weighted_form(nv::mean_cvar{});
  const detail::proven_orders best =
      detail::binned_solver(given.shop, history, aim.measure_of_risk(), erased, control).minimise(aim).best;
  REQUIRE(best.status == nv::status::optimal);
  CHECK_THAT(-best.bound,
             support::near(static_cast<double>(figures_by_definition(given, best.orders).objective), 1e-8));
}

TEST_CASE("a chain of identical shops earns as much as that many shops alone") {
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    const model given = support::random_model(seed, {.most_scenarios = 12});
    CAPTURE(seed, describe_objective(given));
    const support::twin chain = support::chain_of_shops(given, 400);
    CHECK(faults_against(support::verdict_on(given), chain.restated, support::solve_model(chain.restated),
                         chain.money) == support::no_faults);
  }
}

TEST_CASE("hundreds of different products agree with the whole LP") {
  model given =
      support::synthetic_shop({.products = 400, .scenarios = 8, .limits = 5, .whole = false}).as_model();
  given.objective = GENERATE(support::any_objective{nv::mean_cvar{.beta = 0.7}},
                             support::any_objective{nv::min_cvar{.beta = 0.5, .loss = nv::loss::total_cost}});
  CHECK(faults_against(support::verdict_on(given), given, support::solve_model(given)) == support::no_faults);
}

TEST_CASE("a search of a demand curve may itself search that curve") {
  std::vector<nv::detail::weighted_value> demands;
  for (int units = 0; units < 100; ++units) {
    demands.push_back({.value = static_cast<double>(units), .weight = 1});
  }
  const nv::detail::demand_curve curve(demands, 1);
  for (int count = 0; count < 100; ++count) {
    CHECK(curve.split([&](const auto& corner) { return curve.at(corner.demand).mass_up_to <= count; })
              .after.demand == count);
  }
}

}  // namespace large_shops
