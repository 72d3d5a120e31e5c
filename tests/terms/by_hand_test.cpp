// Each expected value is worked out beside its check.

#include <Eigen/Core>
#include <cstddef>
#include <functional>
#include <limits>
#include <string>
#include <vector>

#include <newsvendor/multi/conflicts.hpp>
#include <newsvendor/multi/evaluate.hpp>
#include <newsvendor/multi/service_cost.hpp>

#include "support/catch.hpp"
#include "support/solving.hpp"

namespace by_hand {

namespace nv = newsvendor;
using indices = std::vector<std::size_t>;
using support::model;
using support::near;

/// One product whose demand is certain.
model certain(const nv::product& item, double demand, const nv::supplier& source = {.name = "dairy"}) {
  return {.shop = {.products = {item}, .suppliers = {source}, .supplier_of = {source.name}},
          .demand = Eigen::MatrixXd{{demand}},
          .objective = nv::max_expected_profit{}};
}

/// Demand is 1, 2, ..., 10, and the critical fractile 1/4, so the best free order is 3.
model one_to_ten() {
  return {.shop = {.products = {{.price = 4, .cost = 3}}},
          .demand = Eigen::VectorXd::LinSpaced(10, 1, 10),
          .objective = nv::max_expected_profit{}};
}

void check_plan(const model& given, double order, double profit) {
  for (const nv::plan& found :
       {support::solve_model(given), support::solve_whole_lp<nv::clp_simplex>(given)}) {
    REQUIRE(found.status == nv::status::optimal);
    CHECK_THAT(found.orders[0], near(order, 1e-9));
    CHECK_THAT(found.expected_profit, near(profit, 1e-9));
  }
}

TEST_CASE("a minimum order quantity is met where that pays, and otherwise nothing is ordered") {
  const nv::product tart{.price = 5, .cost = 2, .min_if_ordered = 24};
  check_plan(certain(tart, 9), 0, 0);    // 45 − 48
  check_plan(certain(tart, 10), 24, 2);  // 50 − 48
  check_plan(certain(tart, 30), 30, 90);
  check_plan(certain({.price = 5, .cost = 2, .pack_size = 10, .min_if_ordered = 24}, 13), 30, 5);  // 65 − 60
  check_plan(certain({.price = 5, .cost = 2, .min_order = 1, .min_if_ordered = 24}, 9), 24, -3);
}

TEST_CASE("a fixed cost is paid only with an order") {
  check_plan(certain({.price = 5, .cost = 2, .fixed_cost = 29}, 10), 10, 1);
  check_plan(certain({.price = 5, .cost = 2, .fixed_cost = 31}, 10), 0, 0);
  check_plan(certain({.price = 5, .cost = 2, .on_hand = 8, .fixed_cost = 7}, 10), 0, 40);  // Two more gain 6.
}

TEST_CASE("an order exactly at a threshold meets it") {
  check_plan(certain({.price = 5, .cost = 2}, 75, {.name = "dairy", .delivery_fee = 12, .free_from = 150}),
             75, 225);
  check_plan(certain({.price = 5, .cost = 2, .max_order = 75}, 75, {.name = "dairy", .min_value = 150}), 75,
             225);
  // In binary, 3 times 0.7 is below 2.1.
  const nv::product roll{.price = 1, .cost = 0.7, .max_order = 3, .pack_size = 1};
  check_plan(certain(roll, 3, {.name = "dairy", .delivery_fee = 0.5, .free_from = 2.1}), 3, 0.9);
  check_plan(certain(roll, 3, {.name = "dairy", .min_value = 2.1}), 3, 0.9);
  check_plan(certain(roll, 3, {.name = "dairy", .delivery_fee = 0.5, .free_from = 2.11}), 3, 0.4);
  check_plan(certain(roll, 3, {.name = "dairy", .min_value = 2.11}), 0, 0);
}

TEST_CASE("an order is padded to reach free delivery while the waste costs less than the fee") {
  const nv::supplier dairy{.name = "dairy", .delivery_fee = 12, .free_from = 150};
  check_plan(certain({.price = 5, .cost = 2}, 70, dairy), 75, 200);  // Five too many cost 10.
  check_plan(certain({.price = 5, .cost = 2}, 68, dairy), 68, 192);  // Seven would cost 14.

  // The padding is what keeps its value: 14 of flour loses 1.4.
  const model two{.shop = {.products = {{.price = 5, .cost = 2}, {.price = 2, .cost = 1, .salvage = 0.9}},
                           .suppliers = {dairy},
                           .supplier_of = {"dairy", "dairy"}},
                  .demand = Eigen::MatrixXd{{68, 0}},
                  .objective = nv::max_expected_profit{}};
  const nv::plan found = support::solve_model(two);
  CHECK(found.orders.isApprox(Eigen::Vector2d(68, 14)));
  const nv::plan_figures figures = nv::evaluate(two.shop, two.history(), found.orders);
  CHECK_THAT(figures.expected_profit, near(204 - 1.4, 1e-12));
  CHECK_THAT(figures.suppliers[0].value, near(150, 1e-12));
  CHECK(figures.delivery_fees == 0);
}

TEST_CASE("fees count in the net loss and in no other") {
  model given = certain({.price = 5, .cost = 2, .fixed_cost = 3}, 10, {.name = "dairy", .delivery_fee = 4});
  given.objective = nv::min_cvar{};
  CHECK_THAT(support::solve_model(given).cvar, near(-23, 1e-12));
  given.objective = nv::min_cvar{.loss = nv::loss::total_cost};
  CHECK_THAT(support::solve_model(given).cvar, near(0, 1e-12));
  CHECK_THAT(support::solve_model(given).expected_profit, near(23, 1e-12));
}

TEST_CASE("days that tie but for rounding share the tail's penalty") {
  // The first two days both earn 0.2, one of them after a penalty of 0.3, and the tail has room for one.
  const nv::assortment shop{.products = {{.price = 1, .cost = 0.5, .shortage_penalty = 0.1}}};
  const Eigen::MatrixXd demand{{4}, {0.7 + GENERATE(-1e-15, 0.0, 1e-15)}, {1}, {1}};
  const nv::plan_figures figures =
      nv::evaluate(shop, nv::scenarios{demand}, Eigen::VectorXd::Ones(1), nv::min_cvar{.beta = 0.75});
  CHECK_THAT(figures.tail_shortage_penalty, near(0.15, 1e-12));
}

TEST_CASE("what spoils is ordered on top, and paid for") {
  check_plan(certain({.price = 5, .cost = 2, .yield = 0.8}, 40), 50, 100);
  check_plan(certain({.price = 5, .cost = 2, .on_hand = 8, .yield = 0.8}, 40), 40, 120);
}

TEST_CASE("a floor on service raises the order, at a cost that is reported") {
  model given = one_to_ten();
  check_plan(given, 3, 1.8);  // Sales are 2.7.
  given.shop.products[0].min_service_level = 0.8;
  check_plan(given, 8, -3.2);  // Sales are 5.2.
  const nv::max_expected_profit aim;
  const nv::service_cost cost =
      nv::cost_of_service(given.shop, given.history(), aim, support::solve_model(given));
  CHECK(cost.binding == indices{0});
  CHECK_THAT(cost.change.value().expected_profit, near(-5, 1e-9));

  given.shop.products[0].min_service_level = 0.2;
  const nv::service_cost none =
      nv::cost_of_service(given.shop, given.history(), aim, support::solve_model(given));
  CHECK(none.binding.empty());
  CHECK(none.change.value().expected_profit == 0);

  given.shop.products[0].min_fill_rate = 0.8;
  check_plan(given, 5.8, 0.2);  // Sales must be 4.4: they are 4 at 5, and rise by a half for each unit more.
}

TEST_CASE("a conflict names the floors and minimums in it") {
  model given = one_to_ten();
  nv::product& item = given.shop.products[0];
  given.shop.limits = {{.name = "shelf", .bound = 7, .uses = {{0, 1}}}};
  const auto conflict = [&] {
    CHECK(support::solve_model(given).status == nv::status::infeasible);
    const nv::conflict clash = nv::find_conflict(given.shop, given.history());
    CHECK(clash.complete);
    CHECK(clash.limits == indices{0});
    return clash;
  };
  item.min_fill_rate = 0.5;
  SECTION("a service level") {
    item.min_service_level = 0.8;
    CHECK(conflict().min_service_levels == indices{0});
    CHECK(conflict().min_fill_rates.empty());
    CHECK_THROWS_WITH(nv::find_conflict(given.shop), support::contains("scenarios"));
  }
  SECTION("a minimum order quantity") {
    item.min_if_ordered = 8;
    CHECK(conflict().min_if_ordered == indices{0});
    CHECK(conflict().min_fill_rates == indices{0});
  }
  SECTION("a supplier's minimum") {
    given.shop.suppliers = {{.name = "mill", .min_value = 5}, {.name = "dairy", .min_value = 22}};
    given.shop.supplier_of = {"dairy"};
    CHECK(conflict().min_values == indices{1});
    CHECK(conflict().min_fill_rates == indices{0});
  }
}

TEST_CASE("bad terms get an error that names the value and the rule") {
  const auto check = [](const std::function<void(nv::assortment&)>& spoil, const std::string& value,
                        const std::string& rule) {
    model given = certain({.price = 5, .cost = 2, .max_order = 20}, 10);
    given.shop.names = {"tart"};
    spoil(given.shop);
    CHECK_THROWS_AS(support::solve_model(given), nv::invalid_argument);
    CHECK_THROWS_WITH(support::solve_model(given), support::contains(value) && support::contains(rule));
    CHECK_THROWS_WITH(support::solve_whole_lp<nv::clp_simplex>(given),
                      support::contains(value) && support::contains(rule));
  };
  using shop = nv::assortment;
  const double nan = std::numeric_limits<double>::quiet_NaN();
  check([](shop& s) { s.supplier_of = {"diary"}; }, R"(supplier of product "tart" is "diary")",
        "one of the suppliers");
  check([](shop& s) { s.suppliers.push_back({.name = "dairy"}); }, "\"dairy\"", "another supplier");
  check([](shop& s) { s.supplier_of.emplace_back(); }, "supplier_of is 2", "number of products");
  check([](shop& s) { s.suppliers[0].delivery_fee = -3; }, "delivery_fee of supplier \"dairy\" is -3",
        "at least 0");
  check([](shop& s) { s.suppliers[0].min_value = -1; }, "min_value of supplier \"dairy\" is -1",
        "at least 0");
  check([&](shop& s) { s.suppliers[0].free_from = nan; }, "free_from of supplier \"dairy\"", "at least 0");
  check([](shop& s) { s.suppliers[0].min_value = 1e200; }, "min_value of supplier \"dairy\"",
        "at most 1e150");
  check([](shop& s) { s.products[0].fixed_cost = 1e200; }, "fixed_cost of product \"tart\"", "at most 1e150");
  check([](shop& s) { s.products[0].min_service_level = 95; }, "min_service_level of product \"tart\" is 95",
        "[0, 1]");
  check([](shop& s) { s.products[0].min_fill_rate = -0.1; }, "min_fill_rate of product \"tart\" is -0.1",
        "[0, 1]");
  check([](shop& s) { s.products[0].min_if_ordered = 24; }, "min_if_ordered of product \"tart\" is 24",
        "at most max_order");
  check([](shop& s) { s.products[0].yield = 0; }, "yield of product \"tart\" is 0", "(0, 1]");
  check([](shop& s) { s.products[0].yield = 1.5; }, "yield of product \"tart\" is 1.5", "(0, 1]");
}

}  // namespace by_hand
