#include <chrono>
#include <functional>
#include <random>

#include "planner/program.hpp"
#include "support/catch.hpp"

namespace planner_tests {

using support::contains;
using support::near;

namespace {

/// The day that many after Monday 1 January 2024.
std::string date_after(int days) {
  const std::chrono::year_month_day date{std::chrono::sys_days{std::chrono::year{2024} / 1 / 1} +
                                         std::chrono::days{days}};
  const auto two_digits = [](unsigned number) { return (number < 10 ? "0" : "") + std::to_string(number); };
  return std::to_string(static_cast<int>(date.year())) + '-' +
         two_digits(static_cast<unsigned>(date.month())) + '-' +
         two_digits(static_cast<unsigned>(date.day()));
}

/// Twenty weeks from a Monday. Rye sells about 100 a day and 200 on Saturdays; buns about 50, and 100 on
/// offer, which is every fifth day. Each is off by up to a tenth.
class weekly_shop : public workplace {
 public:
  static constexpr int days = 140;

  weekly_shop() {
    std::mt19937 random(11);
    const auto about = [&](int mean) { return mean + mean * (static_cast<int>(random() % 21) - 10) / 100; };
    for (int day = 0; day < days; ++day) {
      rye_.push_back(about(day % 7 == 5 ? 200 : 100));
      bun_.push_back(about(day % 5 == 0 ? 100 : 50));
    }
    write_days("demand.csv", "date,offer,rye,bun",
               [&](int day) { return cells(day % 5 == 0 ? 1 : 0, rye(day), bun(day)); });
    write("products.csv", "product,price,cost\nrye,4,2\nbun,2,1\n");
  }

  [[nodiscard]] int rye(int day) const { return rye_[static_cast<std::size_t>(day)]; }
  [[nodiscard]] int bun(int day) const { return bun_[static_cast<std::size_t>(day)]; }

  static std::string cells(std::integral auto... numbers) { return ((',' + std::to_string(numbers)) + ...); }

  void write_days(const std::string& name, const std::string& header,
                  const std::function<std::string(int)>& row) const {
    std::string text = header + '\n';
    for (int day = 0; day < days; ++day) {
      text += date_after(day) + row(day) + '\n';
    }
    write(name, text);
  }

  /// Both products have a critical ratio of a half, so each order is its median demand.
  outcome ask(const std::string& command, const std::string& flags) const {
    return run(words{command} + shop_in("", false) + split("--objective expected-profit " + flags));
  }

 private:
  std::vector<int> rye_;
  std::vector<int> bun_;
};

}  // namespace

TEST_CASE("--forecast orders for the weekday, on every command that plans a day") {
  const weekly_shop place;
  const std::string saturday = "--forecast --json --for-date " + date_after(weekly_shop::days + 5);
  const nlohmann::json plan = place.ask("plan", saturday).json();
  CHECK_THAT(plan["orders"]["rye"], near(200, 0.1));
  CHECK(plan["forecast"]["days_ahead"] == 6);
  CHECK(plan["forecast"]["products"]["rye"]["weekday"] > 1.5);
  CHECK_THAT(place.ask("frontier", saturday + " --points 2").json()["chosen"]["orders"]["rye"],
             near(200, 0.1));
  CHECK_THAT(
      place
          .run("order --price 4 --cost 2 --objective expected-profit --demand demand.csv --column rye " +
               saturday)
          .json()["order"],
      near(200, 0.1));

  const nlohmann::json monday = place.ask("plan", "--forecast --json").json();
  CHECK(monday["for_date"] == date_after(weekly_shop::days));
  CHECK_THAT(monday["orders"]["rye"], near(100, 0.1));
}

TEST_CASE("a forecast reaches 14 days ahead and no further") {
  const weekly_shop place;
  CHECK(place.ask("plan", "--forecast --for-date " + date_after(weekly_shop::days + 13)).status == 0);
  const outcome refused = place.ask("plan", "--forecast --for-date " + date_after(weekly_shop::days + 14));
  CHECK(refused.status == 2);
  CHECK_THAT(refused.err, contains("--for-date") && contains("14"));
}

TEST_CASE("with --forecast a feature is a regressor, whose value comes from the flag or the day's own row") {
  const weekly_shop place;
  const auto buns = [&](const std::string& features) -> double {
    return place.ask("plan", "--forecast --json --features " + features).json()["orders"]["bun"];
  };
  const double on_offer = buns("offer=1");
  CHECK_THAT(on_offer, near(100, 0.15));
  CHECK_THAT(buns("offer=0"), near(50, 0.15));
  CHECK_THAT(place.ask("plan", "--forecast --features offer").err, contains("--features offer=VALUE"));
  place.write("demand.csv", place.read("demand.csv") + date_after(weekly_shop::days) + ",1,,\n");
  CHECK(buns("offer") == on_offer);
}

TEST_CASE("a feature of a long file may differ by product") {
  const weekly_shop place;
  std::string rows = "date,product,quantity,offer\n";
  for (int day = 0; day < weekly_shop::days; ++day) {
    rows += date_after(day) + ",rye" + weekly_shop::cells(place.rye(day), 0) + '\n';
    rows += date_after(day) + ",bun" + weekly_shop::cells(place.bun(day), day % 5 == 0 ? 1 : 0) + '\n';
  }
  const std::string next = date_after(weekly_shop::days);
  place.write("demand.csv", rows + next + ",rye,,0\n" + next + ",bun,,1\n");
  const nlohmann::json plan = place.ask("plan", "--forecast --features offer --json").json();
  CHECK(plan["for_date"] == next);
  CHECK_THAT(plan["orders"]["bun"], near(100, 0.15));
  CHECK_THAT(plan["orders"]["rye"], near(100, 0.1));
}

TEST_CASE("sell-outs raise the forecast, however they are told, and are marked in the report") {
  const weekly_shop place;
  const auto stock = [&](int day) { return day >= 70 && day % 2 == 0 ? 60 : 1000; };
  const auto ran_out = [&](int day) { return stock(day) == 60 ? 1 : 0; };
  place.write_days("demand.csv", "date,rye,bun", [&](int day) {
    return weekly_shop::cells(std::min(place.rye(day), stock(day)), place.bun(day));
  });
  place.write_days("sold-out", "date,rye,bun", [&](int day) { return weekly_shop::cells(ran_out(day), 0); });
  place.write_days("in-stock", "date,rye,bun",
                   [&](int day) { return weekly_shop::cells(1 - ran_out(day), 1); });
  place.write_days("delivered", "date,rye,bun",
                   [&](int day) { return weekly_shop::cells(stock(day), 1000); });
  const auto rye = [&](const std::string& flags) -> double {
    return place.ask("plan", "--forecast --json " + flags).json()["forecast"]["products"]["rye"]["mean"];
  };
  CHECK(rye("") < 90);
  const double marked = rye("--sold-out sold-out --report page.html");
  CHECK_THAT(marked, near(100, 0.1));
  CHECK(rye("--in-stock in-stock") == marked);
  CHECK(rye("--delivered delivered") == marked);
  CHECK_THAT(place.read("page.html"), contains(date_after(138) + ": 60, sold out") && contains("<polygon") &&
                                          contains("Why this forecast") && contains("Most in doubt"));
  CHECK_THAT(place.ask("plan", "--sold-out sold-out").err,
             contains("35 sell-outs") && contains("--forecast"));
  CHECK(place.ask("plan", "--forecast --sold-out sold-out --output sold-out").status == 2);
}

TEST_CASE("what would mislead a forecast is refused or warned of, and an unknown cell is not") {
  const weekly_shop place;
  CHECK_THAT(place.ask("backtest", "--days 5 --forecast --features rye").err, contains("names the product"));
  place.write_days("marks", "date,rye,bun", [](int) { return weekly_shop::cells(1, 0); });
  CHECK_THAT(place.ask("plan", "--forecast --sold-out marks").err,
             contains("\"rye\" sold out on nearly every day"));
  place.write_days("demand.csv", "date,rye,bun", [](int day) { return day == 100 ? ",,5" : ",900,5"; });
  CHECK_THAT(place.ask("plan", "--forecast").err, !contains("Next to nothing"));
  place.write("demand.csv", "date,rye,bun\n2024-01-01,90,5\n2024-02-01,80,6\n2024-03-01,85,4\n");
  CHECK_THAT(place.ask("plan", "--forecast").err, contains("over a week apart"));
}

TEST_CASE("--forecast is recommended only where the history is dated and long enough") {
  CHECK_THAT(weekly_shop().ask("plan", "").err, contains("--forecast"));
  CHECK_THAT(weekly_shop().ask("plan", "--forecast").err, !contains("--forecast"));
  const tiny_shop place;
  CHECK_THAT(place.ask("plan").err, !contains("--forecast"));
  CHECK_THAT(place.ask("plan", "--forecast").err, contains("too little history"));
}

TEST_CASE("--whole-units gives a pack of 1 to what has none") {
  const tiny_shop place;
  place.write("products.csv", "product,price,cost,pack_size\nrye,5,1.5,\nbun,2,1,4\n");
  place.limit("shelf,<=,33.5,1,0\n");
  const nlohmann::json plan = place.ask("plan", "--objective expected-profit --whole-units --json").json();
  CHECK(plan["orders"] == nlohmann::json{{"rye", 33}, {"bun", 4}});
  CHECK(place
            .run("order --price 4 --cost 2 --demand uniform:min=0,max=10.4 --objective expected-profit "
                 "--whole-units --json")
            .json()["order"] == 5);
}

TEST_CASE("a backtest counts the days that were worse than their own value-at-risk") {
  // Demand only falls, so each day is worse than all before it.
  const weekly_shop place;
  place.write_days("demand.csv", "date,rye,bun",
                   [](int day) { return weekly_shop::cells(500 - 3 * day, 5); });
  CHECK(place.ask("backtest", "--days 10 --json").json()["policies"]["classical"]["breach_rate"] == 1);
  CHECK_THAT(place.ask("backtest", "--days 10 --report page.html").prose(),
             contains("risk figure did not hold") && contains("10 of 10 days"));
  CHECK_THAT(place.read("page.html"), contains("The breach rate over time"));
}

TEST_CASE(
    "a forecast costs less than the classical plans in a backtest, also in a closed loop and a week ahead") {
  const std::string flags = GENERATE("", "--closed-loop", "--days-ahead 7");
  const nlohmann::json policies =
      weekly_shop()
          .ask("backtest", "--days 21 --forecast --features offer --json " + flags)
          .json()["policies"];
  CHECK(policies["chosen"]["mean_total_cost"] < 0.6 * policies["classical"]["mean_total_cost"].get<double>());
}

TEST_CASE("--cover-days orders for the sum of a run of days") {
  // The runs of two days are 30, 50, 70 and 90, and rye's critical ratio is 0.7.
  const tiny_shop tiny;
  CHECK(tiny.ask("plan", "--objective expected-profit --cover-days 2 --json").json()["orders"] ==
        nlohmann::json{{"rye", 70}, {"bun", 10}});
  CHECK_THAT(tiny.ask("plan", "--cover-days 2").prose(),
             contains("Saturday 2024-01-06 to Sunday 2024-01-07"));
  CHECK_THAT(tiny.ask("plan", "--cover-days 6").err, contains("--cover-days is 6"));

  const std::string friday = " --cover-days 3 --json --for-date " + date_after(weekly_shop::days + 4);
  const std::string method = GENERATE("--forecast", "--same-weekday");
  CHECK_THAT(weekly_shop().ask("plan", method + friday).json()["orders"]["rye"], near(400, 0.07));
}

TEST_CASE("a forecast without a recent record of stock warns that obeying it leads to orders of 0") {
  const weekly_shop place;
  const auto warned = contains("give --delivered FILE --objective expected-profit");
  CHECK_THAT(place.ask("plan", "--forecast").err, warned);
  place.write("old.csv", "date,product,delivered\n" + date_after(weekly_shop::days - 8) + ",rye,300\n");
  CHECK_THAT(place.ask("plan", "--forecast --delivered old.csv").err, warned);
  place.write("new.csv", "date,product,delivered\n" + date_after(weekly_shop::days - 1) + ",rye,300\n");
  CHECK_THAT(place.ask("plan", "--forecast --delivered new.csv").err, !warned);
  place.write("none.csv", "date,product\n");
  CHECK_THAT(place.ask("plan", "--forecast --sold-out none.csv").err, !warned);
}

TEST_CASE("a shop that obeys the README's command for a month keeps ordering what it can sell") {
  const workplace place;
  place.write("products.csv", "product,price,cost\nrye,4,2\n");
  std::mt19937 random(5);
  std::string sales = "date,rye\n";
  std::string deliveries = "date,product,delivered\n";
  constexpr int first_order = 56;
  int order = 1000;
  for (int day = 0; day < first_order + 30; ++day) {
    sales +=
        date_after(day) + weekly_shop::cells(std::min(80 + static_cast<int>(random() % 41), order)) + '\n';
    if (day + 1 >= first_order) {
      deliveries += date_after(day) + ",rye" + weekly_shop::cells(order) + '\n';
      place.write("sales.csv", sales);
      place.write("deliveries.csv", deliveries);
      order = place
                  .run(
                      "plan --demand sales.csv --products products.csv --delivered deliveries.csv --forecast "
                      "--objective expected-profit --whole-units --json")
                  .json()["orders"]["rye"];
    }
  }
  // Demand is uniform from 80 to 120 and the critical ratio is a half, so the best order is 100.
  CHECK(std::abs(order - 100) <= 10);
}

TEST_CASE("a backtest scores what the shop really delivered, and says that its lost sales are unseen") {
  const tiny_shop place;
  place.write("delivered.csv", "date,rye,bun\n2024-01-04,44,5\n2024-01-05,50,7\n");
  // 40·5 − 44·1.5 + 5 = 139, and 50·3.5 + 10 − 7 = 178.
  const std::string flags = "--days 2 --delivered delivered.csv";
  CHECK_THAT(place.ask("backtest", flags + " --json").json()["policies"]["delivered"]["mean_profit"],
             near(158.5, 1e-9));
  CHECK_THAT(place.ask("backtest", flags).prose(), contains("lost sales are unseen"));
}

}  // namespace planner_tests
