#include <Eigen/Core>
#include <map>
#include <string>
#include <vector>

#include "support/catch.hpp"
#include "support/shared_shops.hpp"
#include "support/solving.hpp"

namespace reference {

namespace nv = newsvendor;

support::any_objective objective_of(const support::csv_row& row) {
  const double beta = std::stod(row.at("beta"));
  const nv::loss kind = row.at("loss") == "net-loss" ? nv::loss::net_loss : nv::loss::total_cost;
  if (row.at("goal") == "mean-cvar") {
    return nv::mean_cvar{.beta = beta, .lambda = std::stod(row.at("lambda")), .loss = kind};
  }
  if (row.at("goal") == "cvar") {
    return nv::min_cvar{.beta = beta, .loss = kind};
  }
  return nv::max_expected_profit{.beta = beta, .loss = kind};
}

support::model model_of(const support::csv_row& row, const support::shared_shop& data) {
  const Eigen::Index days = row.at("last_days").empty() ? data.demand.rows() : std::stoi(row.at("last_days"));
  support::model given{
      .shop = data.shop, .demand = data.demand.bottomRows(days), .objective = objective_of(row)};
  if (row.at("limits") == "no") {
    given.shop.limits.clear();
  }
  if (!row.at("min_profit").empty()) {
    given.set_condition(std::stod(row.at("min_profit")));
  }
  for (nv::product& item : given.shop.products) {
    item.pack_size = row.at("pack_size").empty() ? 0 : std::stod(row.at("pack_size"));
  }
  return given;
}

TEST_CASE("every reference plan is reached with the default options", "[shared]") {
  const std::map<std::string, support::shared_shop> shops{
      {"restaurant", support::read_shared_shop("restaurant")},
      {"bakery", support::read_shared_shop("bakery")}};
  const std::vector<support::csv_row> rows = support::read_shared_csv("reference/plans.csv");
  REQUIRE_FALSE(rows.empty());
  for (const support::csv_row& row : rows) {
    const support::model given = model_of(row, shops.at(row.at("data")));
    CAPTURE(row.at("data"), row.at("pack_size"), describe_objective(given));
    const nv::plan found = support::solve_model(given);
    CHECK(faults_within(given, found) == support::no_faults);
    if (row.at("objective") == "infeasible") {
      CHECK(found.status == nv::status::infeasible);
      CHECK_THAT(found.best_attainable.value_or(0),
                 support::near(std::stod(rows.front().at("objective")), 1e-7));
    } else {
      CHECK(to_string(found.status) == "optimal");
      CHECK_THAT(found.objective,
                 support::near(std::stod(row.at("objective")), row.at("pack_size").empty() ? 1e-7 : 1e-6));
    }
  }
}

TEST_CASE("the whole LP reaches the restaurant's reference plan", "[shared]") {
  const support::shared_shop data = support::read_shared_shop("restaurant");
  const nv::plan found = support::solve_whole_lp<nv::clp_simplex>({.shop = data.shop, .demand = data.demand});
  CHECK(found.status == nv::status::optimal);
  CHECK_THAT(found.objective, support::near(513.249150327, 1e-9));
}

TEST_CASE("the bakery in packs of 6 is proven to a hundredth of a percent", "[shared]") {
  const support::shared_shop data = support::read_shared_shop("bakery");
  support::model given{.shop = data.shop, .demand = data.demand};
  for (nv::product& item : given.shop.products) {
    item.pack_size = 6;
  }
  const nv::plan found = support::solve_model(given, {.gap = 1e-4});
  CHECK(faults_within(given, found) == support::no_faults);
  CHECK(found.orders.size() == given.demand.cols());
  CHECK(found.gap <= 1e-4);
  CHECK(found.objective <= 3307.76531941);  // The optimum without packs.
}

}  // namespace reference
