#include "planner/program.hpp"
#include "support/catch.hpp"

namespace planner_tests {

using support::contains;
using support::near;

namespace {

/// Two exports: rye sold 3, 5 and 4 (after a refund), and buns 2, 0 and 6.
class till : public workplace {
 public:
  till() {
    const std::string header = "Date,Item,Qty,Unit Price\n";
    write("a.csv", header + "2024-01-01,rye,3,4.50\n2024-01-01,bun,2,1.20\n2024-01-02,rye,5,4.50\n");
    write("b.csv", header + "2024-01-03,rye,5,4.50\n2024-01-03,rye,-1,4.50\n2024-01-03,bun,6,1.20\n");
  }

  outcome inspect(const std::string& flags = "") const {
    return run("inspect --demand a.csv b.csv " + flags);
  }
};

}  // namespace

TEST_CASE("inspect gives the days, the columns taken and each product's sales") {
  const till place;
  const nlohmann::json survey = place.inspect("--json").json();
  CHECK(survey["days"] == 3);
  CHECK(survey["first_date"] == "2024-01-01");
  CHECK(survey["last_date"] == "2024-01-03");
  CHECK(survey["products"]["rye"]["total"] == 12);
  CHECK(survey["products"]["bun"]["total"] == 8);
  CHECK(survey["files"][1]["columns"]["quantity"] == "Qty");
  CHECK_THAT(place.inspect().prose(), contains("2 products on 3 days, 2024-01-01 to 2024-01-03") &&
                                          contains("quantity from \"Qty\"") &&
                                          contains("rye 12 4.00 3 4.50") && contains("refund"));
}

TEST_CASE("the products file of inspect plans once its costs are filled in, and is then never replaced") {
  const till place;
  CHECK(place.inspect("--output products.csv").status == 0);
  CHECK(place.inspect("--output products.csv").status == 0);
  CHECK_THAT(place.read("products.csv"), contains("product,price,cost\r\n") && contains("rye,4.5,\r\n"));
  const std::string plan =
      "plan --demand a.csv b.csv --products products.csv --objective expected-profit --json";
  CHECK(place.run(plan).status == 2);

  const std::string filled = GENERATE("product,price,cost\r\nrye,4.5,1\r\nbun,1.2,\r\n",
                                      "product,price,cost,salvage\nrye,4.5,1,\n", "my own notes\n");
  place.write("products.csv", filled);
  const outcome again = place.inspect("--output products.csv");
  CHECK(again.status == 2);
  CHECK_THAT(again.err, contains("products.csv exists"));
  CHECK(place.read("products.csv") == filled);

  place.write("products.csv", "product,price,cost\nrye,4.5,1\n");
  CHECK_THAT(place.run(plan).json()["orders"]["rye"], near(5, 1e-9));
}

TEST_CASE("inspect does not write over any of its exports") {
  const till place;
  const std::string before = place.read("b.csv");
  CHECK(place.inspect("--output b.csv").status == 2);
  CHECK(place.read("b.csv") == before);
}

TEST_CASE("the flags for exports reach the reader") {
  const till place;
  const auto total = [&](const std::string& flags) {
    return place.run("inspect --json --demand " + flags).json()["products"]["rye"]["total"];
  };
  place.write("c.csv", "Date,Item,Qty\n2024-01-02,rye,7\n2024-01-05,rye,1\n");
  CHECK_THAT(place.run("inspect --demand a.csv c.csv").err, contains("--overlap"));
  CHECK(total("a.csv c.csv --overlap add") == 16);
  CHECK(total("a.csv --demand c.csv --overlap latest") == 11);
  CHECK(place.run("inspect --json --demand c.csv --absent-days zero").json()["days"] == 4);
  place.write("d.csv", "when,where,what,n,m\n2024-01-01,north,rye,1,10\n2024-01-01,south,rye,2,20\n");
  CHECK(total("d.csv --map date=when --map product=what --map quantity=m --map shop=where --shop south") ==
        20);
}

TEST_CASE("a skipped day is neither planned from nor scored, and the day to plan for stays") {
  const tiny_shop place;
  const nlohmann::json plan =
      place.ask("plan", "--objective expected-profit --skip-days 2024-01-04,2024-01-05 --json").json();
  CHECK_THAT(plan["orders"]["rye"], near(30, 1e-9));
  CHECK(plan["for_date"] == "2024-01-06");
  CHECK(place.ask("backtest", "--days 2 --skip-days 2024-01-04 --output days.csv").status == 0);
  CHECK_THAT(place.read("days.csv"), contains("2024-01-03") && !contains("2024-01-04"));
  CHECK_THAT(place.ask("plan", "--skip-days 2023-01-04").err, contains("2023-01-04 is not among the days"));
}

}  // namespace planner_tests
