#include "planner/program.hpp"
#include "support/catch.hpp"
#include "support/shared_files.hpp"

namespace planner_tests {

using support::contains;
using support::near;

namespace {

words shared_shop(const std::string& name, bool with_limits = true) {
  return shop_in(fs::absolute(support::shared_folder()) / "data" / name, with_limits);
}

}  // namespace

TEST_CASE("the bakery and the restaurant get their proven plans", "[shared]") {
  const auto [name, objective] =
      GENERATE(table<std::string, double>({{"bakery", 3307.765319}, {"restaurant", 513.249150}}));
  const nlohmann::json plan = workplace()
                                  .run(words{"plan"} + shared_shop(name) +
                                       split("--objective mean-cvar --beta 0.95 --lambda 1 --json"))
                                  .json();
  CHECK(plan["status"] == "optimal");
  CHECK_THAT(plan["objective"], Catch::Matchers::WithinAbs(objective, 1e-6));
  CHECK(plan["gap"] <= 1e-8);
}

TEST_CASE("the restaurant's closed days and the bakery's late starter are warned of", "[shared]") {
  const workplace place;
  CHECK_THAT(place.run(words{"plan"} + shared_shop("restaurant")).err,
             contains("5 days") && contains("--skip-closed-days"));
  CHECK_THAT(place.run(words{"plan"} + shared_shop("bakery")).err,
             contains("shop05_item101") && contains("--since"));
}

TEST_CASE("weekly sales go from inspect to a forecast as they were published", "[shared]") {
  const workplace place;
  fs::copy(support::shared_folder() / "data" / "weekly", place.folder());
  const outcome answer = place.shell(
      "\"$0\" inspect --demand sales.csv --output blank.csv >/dev/null && sed 's/,,/,5,2/' blank.csv "
      ">products.csv && "
      "\"$0\" plan --demand sales.csv --in-stock in_stock.csv --products products.csv --forecast --objective "
      "expected-profit --json");
  const nlohmann::json plan = answer.json();
  CHECK(plan["orders"].size() == 599);
  CHECK(plan["orders"].contains("0/126"));
  CHECK(plan["for_date"] == "2024-06-10");
}

TEST_CASE("backtests cost what the reference says", "[shared]") {
  const workplace place;
  for (const support::csv_row& row : support::read_shared_csv("reference/backtests.csv")) {
    const std::string flags = "--objective expected-profit --json --days " + row.at("days") +
                              (row.at("same_weekday") == "yes" ? " --same-weekday" : "") +
                              (row.at("half_life").empty() ? "" : " --half-life " + row.at("half_life"));
    CAPTURE(row.at("data"), flags);
    const outcome answer = place.run(words{"backtest"} + shared_shop(row.at("data"), false) + split(flags));
    CHECK_THAT(answer.json()["policies"]["chosen"]["mean_total_cost"],
               near(std::stod(row.at("mean_total_cost")), 0.005));
  }
}

TEST_CASE("order gives every reference answer for one product", "[shared]") {
  const workplace place;
  for (const support::csv_row& row : support::read_shared_csv("reference/single.csv")) {
    words line{
        "order", "--json", "--objective", row.at("goal"), "--shortage-penalty", row.at("shortage_penalty")};
    for (const std::string column : {"demand", "price", "cost", "salvage", "loss", "beta", "lambda"}) {
      line = row.at(column).empty() ? line : line + words{"--" + column, row.at(column)};
    }
    CAPTURE(line);
    const nlohmann::json answer = place.run(line).json();
    for (const char* key : {"objective", "order", "expected_profit", "value_at_risk", "cvar"}) {
      if (!row.at(key).empty()) {
        CHECK_THAT(answer[key], near(std::stod(row.at(key)), 1e-8));
      }
    }
  }
}

}  // namespace planner_tests
