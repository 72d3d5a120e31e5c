#include <Eigen/Core>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <variant>
#include <vector>

#include <newsvendor/multi/review.hpp>

#include "support/catch.hpp"
#include "support/random_models.hpp"
#include "support/solving.hpp"

namespace review {

namespace nv = newsvendor;
using support::model;
using support::near;

nv::plan_review review_of(const model& given, const Eigen::VectorXd& own) {
  const nv::any_objective aim =
      std::visit([](const auto& one) { return nv::any_objective(one); }, given.objective);
  return nv::review_plan(given.shop, given.history(), aim, own, support::solve_model(given));
}

TEST_CASE("a review lists each rule that the shop's own orders break") {
  const model given{
      .shop =
          {.products = {{.price = 5, .cost = 2, .pack_size = 6, .min_if_ordered = 24},
                        {.price = 4, .cost = 1, .min_order = 3, .min_service_level = 1, .min_fill_rate = 0.9},
                        {.price = 4, .cost = 1, .max_order = 5}},
           .limits = {{.name = "shelf", .bound = 10, .uses = nv::per_product({1, 1, 1})}},
           .suppliers = {{.name = "dairy", .min_value = 50}},
           .supplier_of = {"dairy", "", ""}},
      .demand = Eigen::MatrixXd{{10, 2, 4}, {10, 6, 4}},
      .objective = nv::min_cvar{.min_expected_profit = 1000}};
  const nv::plan_review found = review_of(given, Eigen::Vector3d(10, 2, 6));
  std::vector<std::string> lines;
  for (const nv::rule_breach& breach : found.breaches) {
    lines.push_back(std::string(to_string(breach.kind)) + ' ' + std::to_string(breach.index) + ": " +
                    nv::detail::number_text(breach.actual) + " for " +
                    nv::detail::number_text(breach.required));
  }
  CHECK(lines == std::vector<std::string>{
                     "limit 0: 18 for 10", "pack_size 0: 10 for 6", "min_if_ordered 0: 10 for 24",
                     "min_order 1: 2 for 3", "min_service_level 1: 0.5 for 1", "min_fill_rate 1: 0.5 for 0.9",
                     "max_order 2: 6 for 5", "min_value 0: 20 for 50", "min_expected_profit 0: 46 for 1000"});
  CHECK(!found.best);
}

TEST_CASE("the change that gains most comes first, and one order may make room for another") {
  model given{.shop = {.products = {{.price = 3, .cost = 2}, {.price = 9, .cost = 2}}},
              .demand = Eigen::MatrixXd{{10, 10}},
              .objective = nv::max_expected_profit{}};
  const nv::plan_review apart = review_of(given, Eigen::Vector2d(4, 8));
  REQUIRE(apart.changes.size() == 2);
  CHECK(apart.changes[0].moves.at(0).product == 1);
  CHECK_THAT(apart.changes[0].gain.expected_profit, near(2 * 7, 1e-12));
  CHECK_THAT(apart.changes[1].gain.expected_profit, near(6 * 1, 1e-12));

  given.shop.limits = {{.name = "shelf", .bound = 12, .uses = nv::per_product({1, 1})}};
  const nv::plan_review full = review_of(given, Eigen::Vector2d(10, 2));
  REQUIRE(full.changes.size() == 1);
  CHECK(full.changes[0].moves.size() == 2);
  CHECK_THAT(full.changes[0].gain.expected_profit, near(8 * 7 - 8 * 1, 1e-9));
}

TEST_CASE("each change gains what it says and keeps every rule") {
  int changes = 0;
  for (std::uint64_t seed = 0; seed < 250; ++seed) {
    CAPTURE(seed);
    model given = support::random_model(seed, {.most_scenarios = 8,
                                               .most_limits = 2,
                                               .chance_of_packs = 0.4,
                                               .typical_demand = 10,
                                               .with_terms = true});
    given.set_condition(std::nullopt);
    model cautious = given;
    cautious.objective =
        nv::min_cvar{.loss = seed % 2 == 0 ? nv::loss::excess_cost : nv::loss::opportunity_cost};
    Eigen::VectorXd orders = support::solve_model(cautious).orders;
    if (orders.size() == 0) {
      continue;
    }
    const nv::plan_review found = review_of(given, orders);
    CHECK(found.breaches.empty());
    std::set<std::size_t> moved;
    for (const nv::order_change& change : found.changes) {
      const support::wide before = figures_by_definition(given, orders).objective;
      for (const nv::order_move& move : change.moves) {
        CHECK(moved.insert(move.product).second);
        orders[static_cast<Eigen::Index>(move.product)] = move.to;
      }
      CHECK_FALSE(broken_rule(given, orders, support::allowed_miss));
      const auto gain = static_cast<double>(figures_by_definition(given, orders).objective - before);
      CHECK_THAT(change.gain.objective, near(gain, 1e-8));
      CHECK(given.sense() * gain > 0);
      ++changes;
    }
  }
  CHECK(changes > 150);
}

}  // namespace review
