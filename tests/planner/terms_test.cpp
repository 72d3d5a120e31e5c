#include <cmath>

#include "planner/program.hpp"
#include "support/catch.hpp"

// In the tiny shop, 20, 30, 40 and 50 rye earn 60, 75, 80 and 75 on an average day, with straight lines
// between. Five buns earn 5, and each one more loses 1.

namespace planner_tests {

using support::contains;
using support::near;

namespace {

const std::string for_most_profit = "--objective expected-profit ";

}  // namespace

TEST_CASE(
    "an order is padded to free delivery, or dropped under a minimum, and its file groups by supplier") {
  const tiny_shop place;
  place.write("products.csv", "product,price,cost,supplier\nbun,2,1,dairy\nrye,5,1.5,mill\n");
  place.write("suppliers.csv", "supplier,delivery_fee,min_value,free_from\nmill,10,,66\ndairy,2,12,\n");
  const std::string flags = for_most_profit + "--suppliers suppliers.csv --whole-units ";
  const nlohmann::json plan =
      place.ask("plan", flags + "--json --output orders.csv --report page.html").json();
  CHECK(plan["orders"] == nlohmann::json{{"rye", 44}, {"bun", 0}});
  CHECK_THAT(plan["expected_profit"], near(78, 1e-9));
  CHECK(plan["suppliers"]["mill"] == nlohmann::json{{"value", 66}, {"fee", 0}});
  CHECK(plan["route"] == "branch_and_bound");
  CHECK(place.read("orders.csv") ==
        "product,order,packs,value,supplier,supplier_value,delivery_fee\r\nrye,44,44,66,mill,66,0\r\nbun,0,0,"
        "0,dairy,0,0\r\n");
  CHECK_THAT(place.read("page.html"), contains("Suppliers") && contains("66.00"));
  CHECK_THAT(place.ask("plan", flags).prose(), contains("mill 66.00 0.00 66.00 dairy no order 12.00"));

  const nlohmann::json again = place.ask("plan", flags + "--at orders.csv --json").json();
  CHECK(again["orders"] == plan["orders"]);
  CHECK(again["broken_rules"].empty());
  CHECK(again["changes"].empty());
  CHECK(place.ask("plan", flags + "--output suppliers.csv").status == 2);
}

TEST_CASE("fees and fixed costs come off the profit, and are shown") {
  const tiny_shop place;
  place.write("products.csv", "product,price,cost,supplier,fixed_cost\nrye,5,1.5,mill,\nbun,2,1,,2\n");
  place.write("suppliers.csv", "supplier,delivery_fee\nmill,10\n");
  CHECK_THAT(place.ask("plan", for_most_profit + "--suppliers suppliers.csv").prose(),
             contains("average day 73.00 after delivery fees and fixed costs 12.00"));
}

TEST_CASE("floors on service raise a plan's orders, and it says what they cost") {
  const tiny_shop place;
  const auto [flag, rye, cost] = GENERATE(
      table<std::string, double, double>({{"--service-level 0.9", 50, 5}, {"--fill-rate 0.98", 47, 3.5}}));
  const nlohmann::json plan = place.ask("plan", for_most_profit + flag + " --json").json();
  CHECK_THAT(plan["orders"]["rye"], near(rye, 1e-9));
  CHECK(plan["service_cost"]["binding"] == nlohmann::json{"rye"});
  CHECK_THAT(plan["service_cost"]["change"]["expected_profit"], near(-cost, 1e-9));
  CHECK_THAT(place.ask("plan", for_most_profit + flag).prose(),
             contains("raise the order of \"rye\"") && contains("0 less on an average day"));

  place.limit("shelf,<=,45,1,0\n");
  for (const outcome& refused : {place.ask("plan", flag), place.ask("frontier", flag)}) {
    CHECK(refused.status == 3);
    CHECK_THAT(refused.err, contains("\"shelf\"") && (contains("min_service_level of \"rye\"") ||
                                                      contains("min_fill_rate of \"rye\"")));
  }
}

TEST_CASE("a backtest names the floor that it cannot meet") {
  const tiny_shop place;
  place.limit("shelf,<=,35,1,0\n");
  const outcome refused = place.ask("backtest", "--days 2 --service-level 0.9");
  CHECK(refused.status == 3);
  CHECK_THAT(refused.err, contains("\"shelf\"") && contains("min_service_level of \"rye\""));
}

TEST_CASE("order keeps a minimum and a floor, and names a floor that is out of reach") {
  const workplace place;
  const std::string line = "order --price 5 --cost 2 --demand normal:mean=100,sd=20 " + for_most_profit;
  const nlohmann::json served = place.run(line + "--service-level 0.8 --json").json();
  CHECK_THAT(served["order"], near(100 + 20 * 0.8416212336, 1e-9));
  CHECK_THAT(served["without_floors"]["order"], near(100 + 20 * 0.2533471031, 1e-9));
  CHECK_THAT(place.run(line + "--service-level 0.8").prose(), contains("move the order from 105.07"));
  CHECK(place.run(line + "--min-if-ordered 240 --json").json()["order"] == 240);
  CHECK(place.run(line + "--min-if-ordered 260 --json").json()["order"] == 0);
  const outcome refused = place.run(line + "--service-level 0.8 --max-order 100");
  CHECK(refused.status == 3);
  CHECK_THAT(refused.err, contains("--service-level 0.8 (the best is 50.0%)") && contains("--max-order"));
}

TEST_CASE("a flag that takes a share also takes a percentage") {
  const workplace place;
  const auto answer = [&](const std::string& flags) {
    return place.run("order --price 5 --cost 2 --demand normal:mean=100,sd=20 --json " + flags);
  };
  CHECK_THAT(answer("--service-level 80%").json()["order"], near(100 + 20 * 0.8416212336, 1e-9));
  CHECK(answer("--beta 99.9% --fill-rate 90% --yield 95%").out ==
        answer("--beta 0.999 --fill-rate 0.9 --yield 0.95").out);
  for (const char* const flags : {"--service-level 120%", "--service-level %", "--service-level high%"}) {
    const outcome refused = answer(flags);
    CHECK(refused.status == 2);
    CHECK_THAT(refused.err, contains("--service-level") && contains("a share"));
  }
}

TEST_CASE("with moments alone, a floor on service holds for every such demand") {
  // By Cantelli's inequality, k standard deviations cover k² / (1 + k²) of days.
  const nlohmann::json answer =
      workplace()
          .run("order --price 5 --cost 2 --demand moments:mean=100,sd=20 --service-level 0.9 --json")
          .json();
  CHECK_THAT(answer["order"], near(100 + 3 * 20, 1e-9));
  CHECK_THAT(answer["without_floors"]["order"], near(100 + 10 * (std::sqrt(1.5) - std::sqrt(1 / 1.5)), 1e-9));
}

TEST_CASE("--yield is a share for any product, or a distribution for one") {
  const tiny_shop place;
  const nlohmann::json plan = place.ask("plan", for_most_profit + "--yield 0.8 --json").json();
  CHECK_THAT(plan["orders"]["rye"], near(50, 1e-9));
  CHECK_THAT(plan["orders"]["bun"], near(6.25, 1e-9));
  // Between 10 and 20, one more unit brings half a sale on half of the days: 1.25, for a cost of 1.
  const nlohmann::json one =
      place
          .run("order --price 5 --cost 1 --demand table:10=1 --yield table:0.5=0.5,1=0.5 --json " +
               for_most_profit)
          .json();
  CHECK_THAT(one["order"], near(20, 1e-7));
  CHECK_THAT(one["expected_profit"], near(30, 1e-7));
}

TEST_CASE(
    "plan --at scores the shop's own orders, with the rules that they break and the changes that gain most") {
  const tiny_shop place;
  place.limit("trays,<=,8,0,1\n");
  place.write("mine.csv", "product,order\nbun,9\nrye,20\n");
  const std::string flags = for_most_profit + "--at mine.csv ";
  const nlohmann::json own = place.ask("plan", flags + "--json --report page.html").json();
  CHECK(own["status"] == "evaluated");
  CHECK_THAT(own["expected_profit"], near(61, 1e-9));
  CHECK_THAT(own["best"]["expected_profit"], near(85, 1e-9));
  CHECK(own["broken_rules"] ==
        nlohmann::json::parse(R"([{"rule": "limit", "name": "trays", "required": 8, "actual": 9}])"));
  CHECK_THAT(own["changes"][0]["orders"]["rye"]["to"], near(40, 1e-9));
  CHECK_THAT(own["changes"][0]["change"]["expected_profit"], near(20, 1e-9));
  CHECK_THAT(place.ask("plan", flags).prose(), contains("yours earns 24.00 less") &&
                                                   contains("\"trays\" has a bound of 8") &&
                                                   contains("rye 20 40 +20.00"));
  CHECK_THAT(place.read("page.html"), contains("Your plan breaks 1 rule"));

  place.limit("trays,<=,-1,0,1\n");
  const outcome alone = place.ask("plan", flags);
  CHECK(alone.status == 0);
  CHECK_THAT(alone.prose(), contains("average day 61.00"));
  CHECK_THAT(alone.err, contains("No plan can keep"));
}

}  // namespace planner_tests
