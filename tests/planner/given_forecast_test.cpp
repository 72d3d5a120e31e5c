#include "planner/program.hpp"
#include "support/catch.hpp"

namespace planner_tests {

using support::contains;
using support::near;

namespace {

/// On 2 June 2025, rye and buns are each uniform from 0 to 100, in statsforecast's columns. At a price of 2
/// and a cost of 1, an order of 50 earns 25 on average, and 2·demand − 50 on a slow day.
class forecast_shop : public workplace {
 public:
  forecast_shop() {
    write("forecast.csv",
          "unique_id,ds,AutoETS,AutoETS-lo-98,AutoETS-hi-98\nrye,2025-06-01,5,4,6\nrye,2025-06-02,50,1,99\n"
          "bun,2025-06-01,5,4,6\nbun,2025-06-02,50,1,99\n");
    write("products.csv", "product,price,cost\nrye,2,1\nbun,2,1\n");
  }

  /// Twenty days on which buns rise with rye, or fall as it rises.
  void write_history(bool together) const {
    std::string rows = "date,rye,bun\n";
    for (int day = 10; day < 30; ++day) {
      rows += "2025-05-" + std::to_string(day) + ',' + std::to_string(day) + ',' +
              std::to_string(together ? day : 40 - day) + '\n';
    }
    write("sales.csv", rows);
  }

  outcome ask(const std::string& command, const std::string& flags) const {
    return run(command +
               " --demand forecast.csv --products products.csv --for-date 2025-06-02 "
               "--objective expected-profit --beta 0.8 " +
               flags);
  }
};

}  // namespace

TEST_CASE("the quantiles of several products are never taken for independent in silence") {
  const forecast_shop place;
  const outcome refused = place.ask(GENERATE("plan", "frontier"), "");
  CHECK(refused.status == 2);
  CHECK_THAT(refused.err, contains("--history") && contains("--correlation"));
  place.write("products.csv", "product,price,cost\nrye,2,1\n");
  CHECK_THAT(place.ask("plan", "--json").json()["orders"]["rye"], near(50, 0.01));
}

TEST_CASE("a stated correlation or the ranks of past days decide a plan's worst days") {
  // Together, the worst fifth of days sell 10 of each, for -60. Opposed, one product always sells its 50, so
  // the worst fifth has the other at 5, for 50 - 40.
  const forecast_shop place;
  const bool together = GENERATE(true, false);
  place.write_history(together);
  const std::string flags = GENERATE_COPY(as<std::string>(), "--history sales.csv",
                                          together ? "--correlation 1" : "--correlation -1");
  CAPTURE(flags, together);
  place.write("mine.csv", "product,order\nrye,50\nbun,50\n");
  const nlohmann::json own = place.ask("plan", flags + " --at mine.csv --json").json();
  CHECK(own["for_date"] == "2025-06-02");
  CHECK_THAT(own["expected_profit"], near(50, 0.02));
  CHECK_THAT(own["worst_days_profit"], near(together ? -60 : 10, 0.05));
  CHECK_THAT(own["best"]["orders"]["bun"], near(50, 0.06));
  CHECK_THAT(place.ask("plan", flags).prose(), contains("in forecast.csv, joined by"));
}

TEST_CASE("sample paths are scenarios as they are, and demand below zero is none") {
  const forecast_shop place;
  place.write("forecast.csv",
              "unique_id,ds,sample_0,sample_1,sample_2\nrye,2025-06-02,-5,20,30\nbun,2025-06-02,9,7,3\n");
  const nlohmann::json plan = place.ask("plan", "--json").json();
  CHECK(plan["orders"] == nlohmann::json{{"rye", 20}, {"bun", 7}});
  CHECK_THAT(plan["worst_days_profit"], near(-20 + 7, 1e-9));
  CHECK_THAT(place.ask("plan", "--correlation 0.5").err, contains("sample paths"));
  CHECK(place
            .run("order --price 2 --cost 1 --demand forecast.csv --column rye --objective expected-profit "
                 "--json")
            .json()["order"] == 20);
}

TEST_CASE("what needs past sales refuses a forecast, and no output replaces one") {
  const forecast_shop place;
  const auto [command, flags, cause] = GENERATE(table<std::string, std::string, std::string>(
      {{"backtest", "--days 1", "needs past sales"},
       {"plan", "--correlation 0 --forecast", "--forecast needs past sales"},
       {"plan", "--correlation 0 --half-life 9", "--half-life needs past sales"},
       {"plan", "--correlation 0 --history products.csv", "give one"},
       {"plan", "--correlation 2", "from -1 to 1"},
       {"plan", "--correlation 0 --output forecast.csv", "--demand"}}));
  const outcome refused = place.ask(command, flags);
  CHECK(refused.status == 2);
  CHECK_THAT(refused.err, contains(cause));
  CHECK(tiny_shop().ask("plan", "--correlation 0").status == 2);
}

TEST_CASE("demand below zero is to be clipped, which leaves the quantiles above it in place") {
  const workplace place;
  const std::string line = "order --price 5 --cost 2 --json --demand quantiles:0.1=-0.4,0.5=2.1,0.9=6";
  CHECK_THAT(place.run(line).err, contains("clip=0"));
  const outcome clipped = place.run(line + ",clip=0");
  CHECK_THAT(clipped.json()["order"], near(0.225, 1e-9));
  CHECK_THAT(clipped.err, !contains("clip=0"));
}

}  // namespace planner_tests
