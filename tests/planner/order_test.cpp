#include <cmath>

#include "planner/program.hpp"
#include "support/catch.hpp"

namespace planner_tests {

using support::contains;
using support::near;

namespace {

outcome order_cake(const std::string& flags) {
  return workplace().run("order --price 110 --cost 60 --salvage 30 " + flags);
}

}  // namespace

TEST_CASE("order gives the risk-averse order beside the classical one") {
  // Demand is uniform on [0, 100] and the critical ratio is 5/8. With the worst half of days as the tail, the
  // order is 100·(5/8)·(1/2), and the profit of x is 50x − 0.4x² on average and 50x − 0.8x² in the tail.
  const std::string flags = "--demand uniform:min=0,max=100 --objective cvar --beta 0.5";
  const nlohmann::json answer = order_cake(flags + " --json").json();
  CHECK(answer["status"] == "optimal");
  CHECK_THAT(answer["order"], near(31.25, 1e-12));
  CHECK_THAT(answer["objective"], near(-781.25, 1e-12));
  CHECK_THAT(answer["cvar"], near(-781.25, 1e-12));
  CHECK_THAT(answer["value_at_risk"], near(-1562.5, 1e-12));
  CHECK_THAT(answer["expected_profit"], near(1171.875, 1e-12));
  CHECK_THAT(answer["classical"]["order"], near(62.5, 1e-12));

  const outcome text = order_cake(flags);
  CHECK_THAT(text.prose(), contains("Order: 31.25 "));
  CHECK_THAT(text.prose(), contains("Average profit on the worst 50% of days 781.25 "));
  CHECK_THAT(text.out, !contains("CVaR"));
  CHECK(text.err.empty());
}

TEST_CASE("a narrow gamma about a huge mean is solved exactly") {
  // Cornish–Fisher: mean + sd·(z + (z² − 1)·skewness/6), with z = 0.2533471031 at 3/5 and a skewness of 6e-6.
  const nlohmann::json answer =
      workplace()
          .run("order --price 5 --cost 2 --demand gamma:mean=1e9,sd=3e3 --objective expected-profit --json")
          .json();
  CHECK_THAT(answer["order"], near(1e9 + 760.0385, 1e-12));
}

TEST_CASE("order --at scores the given order, and does not call it optimal") {
  const nlohmann::json answer =
      order_cake(
          "--demand uniform:min=0,max=100 --shortage-penalty 10 --objective expected-profit --at 20 --json")
          .json();
  CHECK(answer["status"] == "evaluated");
  CHECK(answer["order"] == 20);
  CHECK_THAT(answer["expected_shortage_penalty"], near(320, 1e-12));  // 10·80²/200
  CHECK_THAT(answer["expected_profit"], near(1000 - 160 - 320, 1e-12));
  CHECK_THAT(answer["best"]["order"], near(200.0 / 3, 1e-12));
  CHECK(answer["maximal_loss"] == 600);
}

TEST_CASE("order --sensitivity differentiates the order") {
  // The classical order is 100·(price − cost)/(price − salvage).
  const std::string flags = "--demand uniform:min=0,max=100 --objective expected-profit --sensitivity";
  const nlohmann::json rates = order_cake(flags + " --json").json()["sensitivity"];
  CHECK_THAT(rates["price"], near(100 * 30.0 / 6400, 1e-9));
  CHECK_THAT(rates["cost"], near(-1.25, 1e-9));
  CHECK_THAT(rates["salvage"], near(100 * 50.0 / 6400, 1e-9));
  CHECK(rates["beta"] == 0);
  CHECK_THAT(order_cake(flags).prose(), contains("cost -1.25"));
}

TEST_CASE("order keeps the rules for ordering") {
  const auto [flags, order] = GENERATE(table<std::string, double>({{"--pack-size 12", 60},
                                                                   {"--on-hand 20", 42.5},
                                                                   {"--min-order 70", 70},
                                                                   {"--max-order 40", 40},
                                                                   {"--fixed-cost 1600", 0}}));
  const outcome answer =
      order_cake("--demand uniform:min=0,max=100 --objective expected-profit --json " + flags);
  CHECK_THAT(answer.json()["order"], near(order, 1e-12));
}

TEST_CASE("a mean and a standard deviation give Scarf's order, and no figure of the tail") {
  const nlohmann::json answer = order_cake("--demand moments:mean=100,sd=20 --json").json();
  CHECK_THAT(answer["order"], near(100 + 10 * (std::sqrt(5.0 / 3) - std::sqrt(3.0 / 5)), 1e-12));
  CHECK_THAT(answer["guaranteed_profit"], near(5000 - 20 * std::sqrt(1500.0), 1e-12));
  CHECK(answer["cvar"].is_null());
  CHECK_THAT(order_cake("--demand moments:mean=100,sd=20").out, contains("Guaranteed profit"));
}

TEST_CASE("order reads one product's history, with the flags for history") {
  const tiny_shop place;
  const std::string line =
      "order --price 5 --cost 1.5 --demand demand.csv --column rye --objective expected-profit --json ";
  CHECK(place.run(line).json()["order"] == 40);
  CHECK(place.run(line + "--for-date 2024-01-04").json()["order"] == 30);
  CHECK(place.run(line + "--for-date 2024-01-09 --same-weekday").json()["order"] == 20);
  CHECK(place.run(line + "--half-life 1").json()["order"] == 50);
}

TEST_CASE("an order that cannot be had gives exit status 3, the reason and still JSON") {
  const outcome floor = order_cake("--demand uniform:min=0,max=100 --min-profit 2000 --json");
  CHECK(floor.status == 3);
  CHECK(floor.json()["status"] == "infeasible");
  CHECK(floor.json()["order"].is_null());
  CHECK_THAT(floor.json()["best_attainable"], near(1562.5, 1e-12));
  CHECK_THAT(floor.err, contains("highest --min-profit that can be met is 1562."));

  const outcome endless =
      order_cake("--demand normal:mean=100,sd=20 --objective cvar --loss opportunity-cost");
  CHECK(endless.status == 3);
  CHECK_THAT(endless.err, contains("--max-order"));
}

TEST_CASE("demand below zero is warned of once it fills 1% of the tail") {
  // The standard normal puts 0.0005 below −3.29.
  CHECK_THAT(order_cake("--demand normal:mean=32,sd=10").err, contains("clip=0"));
  CHECK(order_cake("--demand normal:mean=34,sd=10").err.empty());
  CHECK(order_cake("--demand normal:mean=10,sd=10,min=0").err.empty());
}

TEST_CASE("an extended forecast is warned of only when the order rests on the extension") {
  const std::string forecast = "--demand quantiles:0.1=60,0.5=95,0.9=140 ";
  CHECK_THAT(order_cake(forecast + "--objective cvar").err,
             contains("warning: The order rests on an extension"));
  CHECK(order_cake(forecast + "--objective expected-profit").err.empty());
  CHECK(order_cake("--demand quantiles:0=20,0.5=95,1=220 --objective cvar").err.empty());
}

}  // namespace planner_tests
