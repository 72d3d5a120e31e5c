#include "planner/program.hpp"
#include "support/catch.hpp"
#include "support/shared_files.hpp"

// Each row of the table in the README of the shared exports.

namespace planner_tests {

using support::contains;
using support::near;

namespace {

/// A copy of one export's folder, so that commands name its files as that table does.
class shared_export : public workplace {
 public:
  explicit shared_export(const std::string& name) {
    fs::copy(support::shared_folder() / "exports" / name, folder());
  }

  outcome plan(const std::string& flags = "", const std::string& demand = "sales.csv") const {
    return run("plan --products products.csv --objective expected-profit --json --demand " + demand + ' ' +
               flags);
  }
};

void check_tarts_and_loaves(const outcome& answer, double tarts, double loaves, double profit) {
  const nlohmann::json plan = answer.json();
  CHECK(answer.status == 0);
  CHECK_THAT(plan["orders"]["plum tart"], near(tarts, 1e-9));
  CHECK_THAT(plan["orders"]["oat loaf"], near(loaves, 1e-9));
  CHECK_THAT(plan["expected_profit"], near(profit, 1e-9));
}

void check_usual_answer(const outcome& answer) { check_tarts_and_loaves(answer, 5, 8, 28.25); }

}  // namespace

TEST_CASE("a forecast follows the shop's own days, whole days and renamed items", "[shared]") {
  const auto plan = [](const std::string& name, const std::string& flags) {
    const fs::path folder = support::shared_folder() / "cases/reading" / name;
    return workplace().run(
        words{"plan", "--demand", folder / "sales.csv", "--products", folder / "products.csv"} +
        split("--forecast --whole-units --json " + flags));
  };
  // The answers that come with the cases are the usual sales, which a cautious order is a little under.
  const auto is_about = [](const outcome& answer, double usual) {
    return std::abs(answer.json()["orders"]["Pie"].get<double>() / usual - 1) < 0.1;
  };
  CHECK(is_about(plan("past-midnight", "--for-date 2025-05-01 --day-starts 05:00"), 41));
  CHECK_THAT(plan("past-midnight", "--for-date 2025-05-01").err, contains("--day-starts 05:00"));
  CHECK(is_about(plan("utc-stamps", "--for-date 2025-06-28 --time-zone +10:00"), 61));
  CHECK_THAT(plan("utc-stamps", "--for-date 2025-06-28").err, contains("--time-zone"));
  CHECK(is_about(plan("renamed-product", ""), 32));

  const fs::path folder = support::shared_folder() / "cases/reading/unfinished-last-day";
  const outcome whole_days = workplace().run(
      words{"plan", "--demand", folder / "without-last-day.csv", "--products", folder / "products.csv"} +
      split("--forecast --whole-units --json --for-date 2025-04-29"));
  const outcome unfinished = plan("unfinished-last-day", "");
  CHECK(unfinished.json()["orders"] == whole_days.json()["orders"]);
  CHECK_THAT(unfinished.err, contains("stops at 08:30"));
}

TEST_CASE("the same sales give the same plan in each till's shape", "[shared]") {
  const std::string name =
      GENERATE("unlisted-items", "refund-rows", "menu-item-heading", "voided-rows", "lineitem-headings",
               "unique-id-ds-y", "days-as-columns", "negative-stock", "receipt-per-row");
  CAPTURE(name);
  check_usual_answer(shared_export(name).plan());
}

TEST_CASE("what an export's plan leaves out or assumes is noted", "[shared]") {
  const auto [name, word] = GENERATE(table<std::string, std::string>({{"unlisted-items", "ift"},
                                                                      {"refund-rows", "refund"},
                                                                      {"voided-rows", "void"},
                                                                      {"negative-stock", "stock"}}));
  CAPTURE(name);
  CHECK_THAT(shared_export(name).plan().json()["notes"].dump(), contains(word));
}

TEST_CASE("a workbook is read as its CSV would be", "[shared]") {
  check_usual_answer(shared_export("workbook").plan("", "sales.xlsx"));
}

TEST_CASE("several exports may be listed, repeated or joined", "[shared]") {
  const shared_export place("several-exports");
  check_usual_answer(place.plan("", "week1.csv week2.csv"));
  check_usual_answer(place.plan("--demand week1.csv", "week2.csv"));
  check_usual_answer(
      place.shell("cat week1.csv week2.csv | \"$0\" plan --demand - --products products.csv "
                  "--objective expected-profit --json"));
}

TEST_CASE("without a quantity each row is a unit, and receipt numbers are never demand", "[shared]") {
  const shared_export place("no-quantity-column");
  check_tarts_and_loaves(place.plan(), 4, 2, 13.25);
  const outcome one = place.run("order --price 5 --cost 2 --demand sales.csv");
  CHECK(one.status == 2);
  CHECK_THAT(one.err, contains("--column"));
}

TEST_CASE("absent days get a warning, and its remedy counts them as no demand", "[shared]") {
  const shared_export place("missing-days");
  CHECK_THAT(place.plan().json()["warnings"].dump(), contains("--absent-days zero"));
  const nlohmann::json plan = place.plan("--absent-days zero").json();
  CHECK(plan["days"] == 55);
  CHECK(plan["orders"]["plum tart"] == 0);
}

TEST_CASE("a day with one stray sale is named, with a remedy that leaves it out", "[shared]") {
  const shared_export place("near-closed-day");
  CHECK_THAT(place.plan().json()["warnings"].dump(), contains("--skip-days 2025-03-05"));
  const nlohmann::json plan = place.plan("--skip-days 2025-03-05").json();
  CHECK(plan["days"] == 9);
  CHECK_THAT(plan["warnings"].dump(), !contains("2025-03-05"));
}

TEST_CASE("order has the same days in a long file as in a wide one", "[shared]") {
  const std::string file = GENERATE("sales.csv", "wide.csv");
  const nlohmann::json answer =
      shared_export("order-drops-recent-zero-days")
          .run(words{"order", "--column", "plum tart", "--demand", file} +
               split("--price 5 --cost 2 --objective expected-profit --half-life 7 --json"))
          .json();
  CHECK(answer["order"] == 0);
  CHECK(answer["days"] == 20);
  CHECK(answer["for_date"] == "2025-03-23");
}

TEST_CASE("a pack above the greatest order gets a warning", "[shared]") {
  const nlohmann::json plan = shared_export("pack-above-max").plan().json();
  CHECK(plan["orders"]["plum tart"] == 0);
  CHECK_THAT(plan["warnings"].dump(), contains("plum tart"));
}

TEST_CASE("a minimum order quantity means none, or at least that many", "[shared]") {
  check_tarts_and_loaves(shared_export("supplier-minimum").plan(), 0, 10, 15);
}

TEST_CASE("a shop's own plan is scored beside the best", "[shared]") {
  const outcome answer = shared_export("score-own-plan").plan("--at mine.csv");
  check_tarts_and_loaves(answer, 4, 7, 27.25);
  CHECK_THAT(answer.json()["best"]["expected_profit"], near(28.25, 1e-9));
}

TEST_CASE("a forecast is not read as past sales", "[shared]") {
  const outcome answer =
      shared_export("forecast-file")
          .run("order --price 5 --cost 2 --demand forecast.csv --for-date 2025-03-14 --json");
  CHECK_THAT(answer.json()["order"], near(72, 1e-9));
}

}  // namespace planner_tests
