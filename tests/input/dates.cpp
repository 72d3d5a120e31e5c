#include "input/reading.hpp"

namespace input_test {
namespace {

planner::sales_history read_dates(const texts& cells, const planner::history_request& request = by_date,
                                  const planner::read_options& options = {}) {
  std::string file = "date;rye\n";
  for (std::size_t row = 0; row < cells.size(); ++row) {
    file += cells[row] + ';' + std::to_string(row) + '\n';
  }
  return read_demand(file, {"rye"}, request, options);
}

TEST_CASE("a date is read as tills and spreadsheets write it") {
  const std::string cell = GENERATE(
      "2024-01-31", "2024/1/31", "2024.01.31", "31/01/2024", "1/31/2024", "31.01.2024", "31-01-24", "1/31/24",
      "31 Jan 2024", "31-JAN-24", "31Jan2024", "January 31st, 2024", "Wed, 31 Jan 2024 23:59:00 GMT",
      "Wednesday, January 31, 2024 at 9:05 PM", "31. Januar 2024", "31 janv. 2024", "31 de enero de 2024",
      "2024-Jan-31", "2024年1月31日", "2024-01-31 00:00:00", "2024-01-31T23:30:00.123-05:00",
      "1/31/2024 2:05 PM", "20240131", "20240131235900", "45322", "45322,75", "1706745599", "1706659200000");
  CAPTURE(cell);
  CHECK(dates_of(read_dates({cell})) == texts{"2024-01-31"});
}

TEST_CASE("what is no day of the calendar is refused, wherever it stands") {
  const std::string cell =
      GENERATE("2023-02-29", "2024-13-01", "31/04/2024", "32 Jan 2024", "soon", "31/01", "7");
  CHECK_REFUSED(read_dates({"2024-01-01", cell}, {}), "line 3, column 1 (\"date\"): found \"" + cell + '"');
  CHECK_REFUSED(read_dates({cell, "2024-01-01"}, {}), "line 2, column 1 (\"date\"): found \"" + cell + '"');
}

TEST_CASE("one date anywhere settles the order of the whole column") {
  CHECK(dates_of(read_dates({"01/02/2024", "13/02/2024"})) == texts{"2024-02-01", "2024-02-13"});
  CHECK(dates_of(read_dates({"01/02/2024", "02/13/2024"})) == texts{"2024-01-02", "2024-02-13"});
  CHECK(dates_of(read_dates({"14/02/24", "15/02/24"})) == texts{"2024-02-14", "2024-02-15"});
  CHECK_REFUSED(read_dates({"13/02/2024", "02/14/2024"}), "the same order as \"13/02/2024\" on line 2");
}

TEST_CASE("an order that nothing settles is refused only if the answer depends on it") {
  const texts cells{"02/01/2024", "01/02/2024"};
  CHECK_REFUSED(read_dates(cells),
                "--date-order dmy if it means 2024-01-02, or --date-order mdy if it means 2024-02-01");
  CHECK(read_dates(cells, {}).dates.empty());
  CHECK(demand_of(read_dates(cells, {})) == days{{0}, {1}});
  CHECK(demand_of(read_dates(cells, by_date, {.date_order = planner::date_order::month_first})) ==
        days{{1}, {0}});
  CHECK(dates_of(read_dates({"01/01/2024", "02/02/2024"})) == texts{"2024-01-01", "2024-02-02"});
  CHECK_REFUSED(read_dates({"13/02/2024"}, {}, {.date_order = planner::date_order::month_first}),
                "--date-order");
}

TEST_CASE("a short year that could come first is ambiguous") {
  const texts cells{"24/02/14", "24/02/15"};
  CHECK_REFUSED(read_dates(cells), "--date-order ymd if it means 2024-02-14");
  CHECK(dates_of(read_dates(cells, by_date, {.date_order = planner::date_order::year_first})) ==
        texts{"2024-02-14", "2024-02-15"});
}

TEST_CASE("days are sorted with their weights and features") {
  const planner::sales_history history = read_demand(
      "date,rye,weight,Temperature,holiday\n2024-01-03,3,0.3,-3,no\n2024-01-01,1,0.1,-1,TRUE\n"
      "2024-01-04,4,0.4,-4,0\n2024-01-02,2,0.2,-2,1\n",
      {"rye"}, {.features = {"holiday", "temperature"}});
  CHECK(demand_of(history) == days{{1}, {2}, {3}, {4}});
  CHECK(rows_of(history.features) == days{{1, -1}, {1, -2}, {0, -3}, {0, -4}});
  CHECK(rows_of(history.weights) == days{{0.1}, {0.2}, {0.3}, {0.4}});
  CHECK(history.notes.empty());
}

TEST_CASE("--since keeps that day and later ones, and no note counts the earlier") {
  const std::string file = "date,rye\n2024-01-01,\n2024-01-01,1\n2024-01-03,3\n2024-01-02,2\n";
  const auto since = [&](const char* day) {
    return read_demand(file, {"rye"}, {.since = planner::parse_date_argument("--since", day)});
  };
  CHECK(demand_of(since("2024-01-02")) == days{{2}, {3}});
  CHECK(since("2024-01-02").notes.empty());
  CHECK_REFUSED(since("2024-01-04"), "--since 2024-01-04 leaves no day: the last is 2024-01-03");
}

TEST_CASE("a repeated date in a wide file is an error if dates matter, and otherwise a note") {
  const texts cells{"2024-01-01", "2024-01-02", "2024-01-01"};
  CHECK_REFUSED(read_dates(cells), "line 4: the date 2024-01-01 is repeated from line 2");
  CHECK(read_dates(cells, {}).demand.rows() == 3);
  CHECK_THAT(notes_of(read_dates(cells, {})), contains("lines 2 and 4"));
}

TEST_CASE("a history longer than the reader's memory for spellings keeps every date") {
  texts cells;
  for (int day = 0; day < 50'100; ++day) {
    cells.push_back(planner::date_text(std::chrono::sys_days(std::chrono::days(day))));
  }
  CHECK((dates_of(read_dates(cells)) == cells));
}

TEST_CASE("labels can stand for dates unless dates matter") {
  CHECK(demand_of(read_dates({"week 1", "week 2"}, {})) == days{{0}, {1}});
  CHECK_REFUSED(read_dates({"week 1", "week 2"}), "expected a date");
  CHECK_REFUSED(read_demand("rye\n1\n", {"rye"}, by_date), "expected a column \"date\"");
}

TEST_CASE("where only the order of days matters, dates are optional but must be clear") {
  const planner::history_request in_order{.order_matters = true};
  CHECK(demand_of(read_demand("rye\n2\n1\n", {"rye"}, in_order)) == days{{2}, {1}});
  CHECK(read_dates({"week 1", "week 2"}, in_order).demand.rows() == 2);
  CHECK_REFUSED(read_dates({"02/01/2024", "01/02/2024"}, in_order), "--date-order");
  CHECK_REFUSED(read_dates({"2024-01-01", "2024-01-01"}, in_order), "repeated");
}

TEST_CASE("the date column is found by its cells where its heading does not tell") {
  const char* const file =
      GENERATE(",rye\n2024-01-31,1\n", "Päivä,rye\n31.1.2024,1\n", "day,when,rye\nWed,2024-01-31,1\n",
               "time,rye,business date\n2024-02-01 01:00,1,2024-01-31\n");
  CHECK(dates_of(read_demand(file, {"rye"}, by_date)) == texts{"2024-01-31"});
}

}  // namespace
}  // namespace input_test
