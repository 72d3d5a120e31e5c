#include <cmath>
#include <functional>

#include "input/reading.hpp"

namespace input_test {
namespace {

const planner::history_request for_forecast{.keeps_gaps = true};

/// Has a row for those of 140 days, from a Monday on, that pass the test.
std::string calendar_file(const std::function<bool(int)>& is_open) {
  std::string file = "date,rye\n";
  for (int day = 0; day < 140; ++day) {
    const std::chrono::sys_days date =
        std::chrono::sys_days(std::chrono::year(2024) / 1 / 1) + std::chrono::days(day);
    file += is_open(day) ? planner::date_text(date) + ",5\n" : "";
  }
  return file;
}

/// With -1 for NaN, which equals nothing.
days with_gaps(const planner::day_matrix& cells) { return rows_of(cells.array().isNaN().select(-1, cells)); }

days marks_of(const planner::sales_history& history) { return rows_of(history.sold_out.cast<double>()); }

TEST_CASE("absent days get a warning unless they look like closing days") {
  const auto warnings = [](const std::function<bool(int)>& is_open) {
    return warnings_of(read_demand(calendar_file(is_open), {"rye"}));
  };
  CHECK(warnings([](int day) { return day % 7 < 5 && day != 30 && day != 88; }).empty());
  CHECK(warnings([](int day) { return day < 50 || day > 70; }).empty());
  CHECK(warnings([](int day) { return day % 7 == 0; }).empty());
  CHECK_THAT(warnings([](int day) { return day % 3 != 1; }),
             contains("--absent-days zero") && contains("2024-01-02"));
  CHECK_THAT(warnings([](int day) { return day % 10 == 0; }), contains("14 of the 131 days"));
  CHECK(read_demand("date,rye\n2024-01-31,1\n2024-02-29,1\n2024-03-31,1\n2024-04-30,1\n", {"rye"})
            .warnings.empty());
  CHECK(read_demand(calendar_file([](int day) { return day % 3 != 1; }), {"rye"}, {},
                    {.absent_days = planner::absent_days_rule::closed})
            .warnings.empty());
}

TEST_CASE("--absent-days zero adds days, or weeks where the rows are weeks") {
  const planner::read_options zero{.absent_days = planner::absent_days_rule::zero};
  CHECK(demand_of(read_one("date,rye\n2024-01-04,4\n2024-01-01,1\n", "", zero)) == days{{1}, {0}, {0}, {4}});
  CHECK(demand_of(read_one("date,rye\n2024-01-01,1\n2024-01-08,2\n2024-01-22,4\n", "", zero)) ==
        days{{1}, {2}, {0}, {4}});
  CHECK_REFUSED(read_one("rye\n1\n", "", zero), "expected a column \"date\"");
  CHECK_REFUSED(read_one("date,rye,weight\n2024-01-01,1,1\n2024-01-03,1,1\n", "", zero),
                "has a weight for each day");
}

TEST_CASE("for a forecast an empty cell keeps its day, and a product is unknown before its first row") {
  CHECK(with_gaps(read_demand("date,rye,bun\n2024-01-01,1,\n2024-01-02,,4\n", {"rye", "bun"}, for_forecast)
                      .demand) == days{{1, -1}, {-1, 4}});
  CHECK(with_gaps(read_demand("date,item,qty\n2024-01-01,rye,1\n2024-01-02,bun,2\n2024-01-03,rye,3\n",
                              {"rye", "bun"}, for_forecast)
                      .demand) == days{{1, -1}, {0, 2}, {3, 0}});
}

TEST_CASE("for a forecast a feature may differ by product, and rows ahead give only features") {
  const planner::sales_history history = read_demand(
      "date,item,qty,rain,promo\n2024-01-01,bun,2,0.5,yes\n2024-01-01,rye,1,0.5,no\n2024-01-02,rye,,3,yes\n",
      {"rye", "bun"}, {.features = {"rain", "promo"}, .keeps_gaps = true});
  CHECK(with_gaps(history.demand) == days{{1, 2}, {-1, -1}});
  CHECK(history.last_date == history.dates.front());
  REQUIRE(history.features_by_product.size() == 2);
  CHECK(with_gaps(history.features_by_product[0]) == days{{0.5}, {3}});
  CHECK(with_gaps(history.features_by_product[1]) == days{{0, 1}, {1, -1}});
}

TEST_CASE("columns tell when a product ran out") {
  const std::string rows = GENERATE("sold_out\n2024-01-01,rye,5,yes\n2024-01-01,bun,2,\n",
                                    "In stock\n2024-01-01,rye,5,False\n2024-01-01,bun,2,True\n",
                                    "delivered\n2024-01-01,rye,5,5\n2024-01-01,bun,2,6\n",
                                    "leftover\n2024-01-01,rye,5,0\n2024-01-01,bun,2,4\n");
  CAPTURE(rows);
  const planner::sales_history history = read_demand("date,item,qty," + rows, {"bun", "rye"}, for_forecast);
  CHECK(marks_of(history) == days{{0, 1}});
  CHECK(rows_of(history.delivered) == (rows[0] == 'd' || rows[0] == 'l' ? days{{6, 5}} : days{}));
}

TEST_CASE("files tell when a product ran out, and are matched by date and name") {
  const auto read = [](const planner::history_request& request) {
    return read_demand("date,rye,bun\n2024-01-01,1,2\n2024-01-02,3,4\n", {"rye", "bun"}, request);
  };
  const days expected{{0, 0}, {0, 1}};
  CHECK(marks_of(read({.sold_out = scratch_file("date,product\n2024-01-02,bun\n").source()})) == expected);
  CHECK(marks_of(read({.sold_out = scratch_file("date,bun\n2024-01-02,1\n2024-01-05,1\n").source()})) ==
        expected);
  CHECK(marks_of(read({.in_stock = scratch_file("item,2024-01-02,2024-01-01\nbun,False,True\n").source()})) ==
        expected);
  const planner::sales_history supplied =
      read({.delivered = scratch_file("date,item,qty\n2024-01-02,bun,4\n2024-01-02,rye,9\n").source()});
  CHECK(marks_of(supplied) == expected);
  CHECK(with_gaps(supplied.delivered) == days{{-1, -1}, {9, 4}});
  CHECK_THAT(warnings_of(read({.sold_out = scratch_file("date,bun\n2023-01-02,1\n").source()})),
             contains("none of the days"));
  CHECK_REFUSED(read({.delivered = scratch_file("date,rye\n2024-01-01,-3\n").source()}), "at least 0");
  CHECK_REFUSED(read({.sold_out = scratch_file("date,rye\n2024-01-01,maybe\n").source()}), "found \"maybe\"");
}

}  // namespace
}  // namespace input_test
