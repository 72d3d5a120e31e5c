#include <Eigen/Core>
#include <chrono>
#include <cmath>
#include <limits>
#include <string>

#include "support/catch.hpp"
#include "support/solving.hpp"

namespace bad_input {

namespace nv = newsvendor;
using support::contains;

constexpr double infinite = std::numeric_limits<double>::infinity();
constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

support::model sound_model() {
  return {.shop = {.products = {{.price = 5, .cost = 2}, {.price = 4, .cost = 1}},
                   .limits = {{.name = "shelf", .bound = 20, .uses = nv::per_product({1, 1})}},
                   .names = {"bread", "milk"}},
          .demand = Eigen::MatrixXd{{10, 7}, {15, 9}, {20, 13}}};
}

void check_refused(const support::model& given, const std::string& message,
                   const nv::solve_options& options = {}) {
  CHECK_THROWS_AS(support::solve_model(given, options), nv::invalid_argument);
  CHECK_THROWS_WITH(support::solve_model(given, options), contains(message));
  CHECK_THROWS_AS(support::solve_whole_lp<nv::clp_simplex>(given, options), nv::invalid_argument);
  CHECK_THROWS_WITH(support::solve_whole_lp<nv::clp_simplex>(given, options), contains(message));
}

TEST_CASE("a demand that is negative or not finite is named") {
  support::model given = sound_model();
  given.demand(2, 1) = GENERATE(-1.0, infinite, not_a_number);
  SECTION("with equal weights") {}
  SECTION("even in a scenario of weight 0") { given.weights = Eigen::Vector3d{1, 1, 0}; }
  SECTION("even if the limits conflict") { given.shop.limits[0].bound = -1; }
  check_refused(given, "the demand for product 1 in scenario 2 is ");
}

TEST_CASE("a bad model is refused with the argument and its value") {
  const auto check = [](const auto& spoil, const std::string& message) {
    support::model given = sound_model();
    spoil(given);
    check_refused(given, message);
  };
  using support::model;
  check([](model& m) { m.shop.products[1].price = -1; },
        "price of product \"milk\" is -1, but must be at least the salvage");
  check([](model& m) { m.shop.products[0].salvage = 2; }, "salvage of product \"bread\" is 2");
  check([](model& m) { m.shop.products[0].cost = not_a_number; }, "cost of product \"bread\" is nan");
  check([](model& m) { m.shop.products[0].fixed_cost = -3; }, "fixed_cost of product \"bread\" is -3");
  check([](model& m) { m.shop.products[0].pack_size = -6; }, "pack_size of product \"bread\" is -6");
  check([](model& m) { m.shop.limits[0].bound = infinite; }, "bound of limit \"shelf\" is inf");
  check([](model& m) { m.shop.limits[0].uses[0].product = 2; }, "a product index of limit \"shelf\" is 2");
  check([](model& m) { m.shop = {}; }, "the number of products is 0");
  check([](model& m) { m.demand.resize(0, 2); }, "the number of scenarios is 0");
  check([](model& m) { m.demand.setOnes(3, 3); }, "the number of demand columns is 3");
  check([](model& m) { m.weights.setOnes(2); }, "the number of weights is 2");
  check([](model& m) { m.weights = Eigen::Vector3d{1, -1, 1}; }, "the weight of scenario 1 is -1");
  check([](model& m) { m.weights.setZero(3); }, "the sum of the weights is 0");
  check([](model& m) { m.objective = nv::min_cvar{.beta = 1}; }, "beta is 1, but must lie in [0, 1)");
  check([](model& m) { m.objective = nv::mean_cvar{.lambda = -1}; }, "lambda is -1");
  check([](model& m) { m.objective = nv::min_shortfall{.target = infinite}; }, "target is inf");
  check([](model& m) { m.objective = nv::max_expected_profit{.max_cvar = not_a_number}; }, "max_cvar is nan");
}

TEST_CASE("bad options are refused") {
  check_refused(sound_model(), "gap is -1", {.gap = -1});
  check_refused(sound_model(), "time_limit is -1", {.time_limit = std::chrono::seconds{-1}});
  check_refused(sound_model(), "threads is -2", {.threads = -2});
}

TEST_CASE("profits beyond the range of a double never give a plan of NaN") {
  support::model given = sound_model();
  given.demand *= 1e200;
  given.shop.limits.clear();
  given.shop.products[0].price = 1e200;
  check_refused(given, "the money at stake");
}

}  // namespace bad_input
