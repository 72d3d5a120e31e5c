#include <fmt/format.h>

#include <chrono>

#include "planner/core/wording.hpp"
#include "planner/program.hpp"
#include "support/catch.hpp"
#include "support/shared_files.hpp"

namespace planner_tests {

using support::contains;

namespace {

/// Rye sells 38 to 42 in each of 100 rows, from Monday 1 January 2024. Daily rows end on Tuesday 9 April.
class steady_shop : public workplace {
 public:
  struct shape {
    int step = 1;
    bool is_long = false;
    bool is_mistyped = false;  ///< Then 4040 sold on 11 January.
    bool opens_on_wednesdays = true;
    int on_hand = 0;
  };

  explicit steady_shop(shape wanted) {
    constexpr std::chrono::sys_days monday = std::chrono::year{2024} / 1 / 1;
    std::string sales = wanted.is_long ? "date,product,quantity\n" : "date,rye\n";
    for (int row = 0; row < 100; ++row) {
      if (wanted.opens_on_wednesdays || row % 7 != 2) {
        sales +=
            fmt::format("{},{}{}\n", planner::date_text(monday + std::chrono::days{row * wanted.step}),
                        wanted.is_long ? "rye," : "", wanted.is_mistyped && row == 10 ? 4040 : 38 + row % 5);
      }
    }
    write("sales.csv", sales);
    write("products.csv", fmt::format("product,price,cost,on_hand\nrye,5,2,{}\n", wanted.on_hand));
  }
};

const std::string sales_and_products = " --demand sales.csv --products products.csv ";
const std::string one_loaf = "order --price 5 --cost 2 --demand sales.csv ";

outcome run_case(const std::string& name, const std::string& command) {
  const workplace place;
  fs::copy(support::shared_folder() / "cases" / "planning" / name, place.folder());
  return place.run(command + sales_and_products);
}

}  // namespace

TEST_CASE("every command names a mistyped sale, and the remedy removes it") {
  const steady_shop place({.is_long = GENERATE(false, true), .is_mistyped = true});
  for (const std::string& command :
       {"plan --fill-rate 0.95" + sales_and_products, "plan --forecast" + sales_and_products,
        "plan --cover-days 3" + sales_and_products, "frontier --points 2" + sales_and_products,
        "backtest --days 2" + sales_and_products, one_loaf + "--loss total-cost "}) {
    CAPTURE(command);
    CHECK_THAT(place.run(command).err,
               contains("4040 of \"rye\" on 2024-01-11 (usually 40)") && contains("--skip-days 2024-01-11"));
    CHECK_THAT(place.run(command + "--skip-days 2024-01-11").err, !contains("4040") && !contains("error"));
  }
  CHECK_THAT(place.run("inspect --demand sales.csv").err, contains("4040 of \"rye\""));
  CHECK(place.run(one_loaf + "--fill-rate 0.95 --skip-days 2024-01-11 --json").json()["order"] <= 42);
}

TEST_CASE("a mistyped sale that has no weight gets no warning") {
  const steady_shop place({.is_mistyped = true});
  const std::string flag = GENERATE("--same-weekday", "--half-life 2", "--since 2024-02-01");
  CHECK_THAT(place.run(one_loaf + flag).err, !contains("4040"));
}

TEST_CASE("stock on hand gets a warning only if the shop opens before the planned day") {
  const auto warns = [](steady_shop::shape shape, const std::string& command) {
    const outcome answer = steady_shop(shape).run(command);
    CHECK(answer.status == 0);
    return answer.err.find("The stock on hand of") != std::string::npos;
  };
  const std::string plan = GENERATE("plan", "plan --forecast", "frontier --points 2") + sales_and_products;
  CHECK(warns({.on_hand = 40}, plan + "--for-date 2024-04-11"));
  CHECK_FALSE(warns({}, plan + "--for-date 2024-04-11"));
  CHECK_FALSE(warns({.on_hand = 40}, plan));
  CHECK_FALSE(warns({.on_hand = 40}, plan + "--for-date 2024-03-01"));
  CHECK_FALSE(warns({.opens_on_wednesdays = false, .on_hand = 40}, plan + "--for-date 2024-04-11"));
  // The last of the weekly rows is 24 November 2025.
  CHECK_FALSE(warns({.step = 7, .on_hand = 40}, plan + "--for-date 2025-12-01"));
  CHECK(warns({.step = 7, .on_hand = 40}, plan + "--for-date 2025-12-08"));
  CHECK(warns({}, one_loaf + "--on-hand 40 --for-date 2024-04-11"));
}

TEST_CASE("a backtest warns that each day gets the stock on hand for free") {
  const std::string backtest = "backtest --days 5" + sales_and_products;
  CHECK_THAT(steady_shop({.on_hand = 40}).run(backtest).err, contains("stock on hand of \"rye\" anew"));
  CHECK_THAT(steady_shop({}).run(backtest).err, !contains("stock on hand"));
}

TEST_CASE("weekly rows are counted in weeks") {
  const steady_shop place({.step = 7});
  const std::string backtest = "backtest --days 5" + sales_and_products;
  const outcome mistaken = place.run(backtest + "--days-ahead 3");
  CHECK_THAT(mistaken.prose(), contains("Each of 5 weeks") && contains("at least 1 week before"));
  CHECK_THAT(mistaken.err, contains("For 3 weeks, give --days-ahead 21"));
  const outcome meant = place.run(backtest + "--days-ahead 21");
  CHECK_THAT(meant.prose(), contains("at least 3 weeks before"));
  CHECK_THAT(meant.err, !contains("--days-ahead"));
  CHECK_THAT(place.run("plan --forecast --for-date 2025-12-08" + sales_and_products).prose(),
             contains("learnt from 100 weeks") && contains("2 weeks ahead"));
}

TEST_CASE("the cases of planning get their warnings", "[shared]") {
  CHECK_THAT(run_case("mistyped-sale", "plan --fill-rate 0.95").err,
             contains("4040 of \"rye\" on 2025-05-22"));
  CHECK_THAT(run_case("on-hand-ahead", "plan --forecast --for-date 2025-09-02").err,
             contains("stock on hand of \"Rye\" counts in full for 2025-09-02"));
  CHECK_THAT(run_case("on-hand-backtest", "backtest --forecast --days 200").err,
             contains("anew and for free"));
  CHECK_THAT(run_case("weekly-days-ahead", "backtest --days 20 --days-ahead 3").prose(),
             contains("at least 1 week before"));
}

TEST_CASE("no real sale is taken for a mistyped one", "[shared]") {
  const std::string file =
      GENERATE("bakery/demand.csv", "florist/demand.csv", "restaurant/demand.csv", "weekly/sales.csv");
  const outcome survey = workplace().run(
      words{"inspect", "--demand", fs::absolute(support::shared_folder() / "data" / file).string()});
  CHECK(survey.status == 0);
  CHECK_THAT(survey.err, !contains("Far more sold"));
}

}  // namespace planner_tests
