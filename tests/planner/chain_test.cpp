#include "planner/program.hpp"
#include "support/catch.hpp"

namespace planner_tests {

using support::contains;
using support::near;

namespace {

/// The north sells 10, 20, 30, 40 and 50 rye while the south sells the reverse, so together they always
/// sell 60.
class two_shops : public workplace {
 public:
  two_shops() {
    std::string rows = "date,shop,product,quantity\n";
    for (int day = 1; day <= 5; ++day) {
      const std::string date = "2024-01-0" + std::to_string(day);
      rows += date + ",north,rye," + std::to_string(10 * day) + '\n' + date + ",south,rye," +
              std::to_string(60 - 10 * day) + '\n';
    }
    write("demand.csv", rows);
    write("products.csv", "shop,product,price,cost\nnorth,rye,5,1.5\nsouth,rye,5,1.5\n");
  }

  void limit(const std::string& rows) const {
    write("limits.csv", "limit,relation,bound,use,where\n" + rows);
  }

  /// For the most profit on the worst day.
  outcome plan(const std::string& flags) const {
    return run(words{"plan"} + shop_in("", fs::exists(folder() / "limits.csv")) +
               split("--objective cvar --beta 0.8 " + flags));
  }
};

}  // namespace

TEST_CASE("a chain's shops hedge each other, unless each is planned for its own worst days") {
  const two_shops place;
  const nlohmann::json joint = place.plan("--json").json();
  CHECK_THAT(joint["orders"]["north/rye"], near(50, 1e-9));
  CHECK_THAT(joint["worst_days_profit"], near(150, 1e-9));
  CHECK_THAT(joint["shops"]["north"]["worst_days_profit"], near(-25, 1e-9));

  const nlohmann::json apart = place.plan("--each-shop --json").json();
  CHECK(apart["status"] == "optimal");
  CHECK_THAT(apart["orders"]["south/rye"], near(10, 1e-9));
  CHECK_THAT(apart["shops"]["south"]["cvar"], near(-35, 1e-9));
  CHECK_THAT(apart["objective"], near(-70, 1e-9));
}

TEST_CASE("--each-shop keeps each shop's limits and floors, and names a shop that has no plan") {
  const two_shops place;
  place.limit("south shelf,<=,8,1,shop=south\n");
  const nlohmann::json plan = place.plan("--each-shop --json").json();
  CHECK_THAT(plan["orders"]["north/rye"], near(10, 1e-9));
  CHECK_THAT(plan["orders"]["south/rye"], near(8, 1e-9));
  CHECK_THAT(plan["limits"]["south shelf"]["change"]["expected_profit"], near(0.08 * 3.5, 1e-9));

  const outcome refused = place.plan("--each-shop --service-level 0.4");
  CHECK(refused.status == 3);
  CHECK_THAT(refused.err, contains("Shop \"south\"") && contains("\"south shelf\""));

  place.limit("south shelf,<=,80,1,shop=south\n");  // 20 rye earn 60 on average, and 10 earn 35.
  CHECK_THAT(place.plan("--each-shop --service-level 0.4 --json")
                 .json()["service_cost"]["change"]["expected_profit"],
             near(50, 1e-9));
}

TEST_CASE("under --each-shop every shop pays for a delivery of its own") {
  const two_shops place;
  place.write("products.csv",
              "shop,product,price,cost,supplier\nnorth,rye,5,1.5,mill\nsouth,rye,5,1.5,mill\n");
  place.write("suppliers.csv", "supplier,delivery_fee\nmill,12\n");
  const nlohmann::json plan = place.plan("--each-shop --suppliers suppliers.csv --json").json();
  CHECK_THAT(plan["expected_profit"], near(2 * (35 - 12), 1e-9));
  CHECK(plan["suppliers"]["south/mill"]["fee"] == 12);
}

TEST_CASE("a day on which one shop was closed is its worst, until it is skipped") {
  const two_shops place;
  place.write("demand.csv", place.read("demand.csv") + "2024-01-06,north,rye,30\n");
  const outcome counted = place.plan("--each-shop --json");
  CHECK(counted.json()["orders"]["south/rye"] == 0);
  CHECK_THAT(counted.err, contains("nothing sold in \"south\"") && contains("--skip-closed-days"));
  CHECK_THAT(place.plan("--each-shop --skip-closed-days --json").json()["orders"]["south/rye"],
             near(10, 1e-9));
}

TEST_CASE("--each-shop refuses a limit across shops, and products without shops") {
  const two_shops place;
  place.limit("budget,<=,100,cost,\n");
  const outcome refused = place.plan("--each-shop");
  CHECK(refused.status == 2);
  CHECK_THAT(refused.err, contains("budget") && contains("--each-shop"));
  CHECK_THAT(tiny_shop().ask("plan", "--each-shop").err, contains("needs a column \"shop\""));
}

TEST_CASE("inspect --each-shop writes a products file with a column of shops") {
  const two_shops place;
  CHECK(place.run("inspect --demand demand.csv --each-shop --output blank.csv").status == 0);
  CHECK(place.read("blank.csv") == "shop,product,price,cost\r\nnorth,rye,,\r\nsouth,rye,,\r\n");
}

TEST_CASE("a large chain's text fits a screen or two, and its report opens with the shops and stays small") {
  constexpr int shops = 1200;
  const std::string long_name(1500, 'x');  // So that the rows would come to over 5 MB.
  std::string products = "shop,product,price,cost\n";
  std::string demand = "date,shop,product,quantity\n";
  std::string limits;
  for (int index = 0; index < shops; ++index) {
    const std::string shop = long_name + std::to_string(index);
    products += shop + ",rye,5,1.5\n";
    demand += "2024-01-01," + shop + ",rye,10\n";
    limits += shop + ",<=,8,1,shop=" + shop + '\n';
  }
  const two_shops place;
  place.write("products.csv", products);
  place.write("demand.csv", demand);
  place.limit(limits);
  const outcome answer = place.plan("--each-shop --report page.html");
  REQUIRE(answer.status == 0);
  CHECK(std::ranges::count(answer.out, '\n') < 100);
  CHECK_THAT(answer.prose(), contains("and 1180 more shops"));
  const std::string page = place.read("page.html");
  CHECK(page.size() < 5'000'000);
  CHECK(page.find("Summary by shop") < page.find("<h2>Orders"));
}

}  // namespace planner_tests
