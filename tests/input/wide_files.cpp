#include "input/reading.hpp"
#include "support/shared_files.hpp"

namespace input_test {
namespace {

TEST_CASE("other columns get one note and are not read") {
  const planner::sales_history history = read_demand("weekday,rye,height,bun,Total\nMon,1,n/a,2,3\n");
  CHECK(demand_of(history) == days{{1, 2}});
  REQUIRE(history.notes.size() == 1);
  CHECK_THAT(history.notes[0], contains("\"weekday\", \"height\" and \"Total\""));
}

TEST_CASE("a product needs exactly one column") {
  CHECK_REFUSED(read_demand("date,rye,bnu\n2024-01-01,1,2\n"),
                "product \"bun\"; the nearest is \"bnu\" in column 3");
  CHECK_REFUSED(read_demand("rye,bun,RYE\n1,2,3\n"), "line 1, column 3: \"RYE\" is repeated");
  CHECK_REFUSED(read_demand("date,what,n\n2024-01-01,rye,2\n"), "--map quantity=n");
}

TEST_CASE("weights are at least 0, not all 0, and not mistyped") {
  CHECK_REFUSED(read_demand("rye,bun,weight\n1,2,-1\n"), "column 3 (\"weight\"): found \"-1\"");
  CHECK_REFUSED(read_demand("rye,bun,weight\n1,2,\n"), "found nothing");
  CHECK_REFUSED(read_demand("rye,bun,weight\n1,2,0\n"), "the weight of every day is 0");
  CHECK_REFUSED(read_demand("rye,bun,wieght\n1,2,1\n"), "did you mean \"weight\"?");
  CHECK(read_demand("rye,bun,weight (kg)\n1,2,7\n").weights.size() == 0);
}

TEST_CASE("products may bear the names of columns") {
  const planner::sales_history history =
      read_demand("date,total,weight,date,item,sales\n2024-01-31,1,2,3,4,5\n",
                  {"total", "weight", "date", "item", "sales"});
  CHECK(demand_of(history) == days{{1, 2, 3, 4, 5}});
  CHECK(dates_of(history) == texts{"2024-01-31"});
  CHECK(history.weights.size() == 0);
  CHECK(demand_of(read_demand("date,fig\n45322,2\n", {"date", "fig"})) == days{{45322, 2}});
  CHECK_REFUSED(read_demand("date,fig\n2024-01-31,2\n", {"date", "fig"}),
                "no column for the product \"date\"");
  CHECK(demand_of(read_demand("1,2\n2,2\n1,2\n", {"1", "2"})) == days{{2, 2}, {1, 2}});
}

TEST_CASE("a totals row is left out with a note") {
  const char* const file =
      GENERATE("date,rye,bun\n2024-01-01,1,2\n2024-01-02,3,4\nTotal,4,6\n",
               "rye,bun,date\n1,2,2024-01-01\n3,4,2024-01-02\n4,6,\n",
               "date,rye,bun\n2024-01-31,1,2\nJanuary total,1,2\n2024-02-01,3,4\nGrand Total:,4\n",
               "weekday,rye,bun\nMon,1,2\nTue,3,4\nSumme,4,6\n", "rye,bun\n1,2\n3,4\nTOTAL,6\n");
  CAPTURE(file);
  CHECK(demand_of(read_demand(file)) == days{{1, 2}, {3, 4}});
  CHECK_THAT(notes_of(read_demand(file)), contains("totals row"));
}

TEST_CASE("a last row without a label is a totals row only if chance cannot explain its sums") {
  const std::string week = "rye,bun\n1,2\n3,4\n5,6\n7,8\n9,10\n";
  CHECK(read_demand(week + "25,30\n").demand.rows() == 5);
  CHECK_THAT(notes_of(read_demand(week + "25,30\n")), contains("left out line 7"));
  CHECK(read_demand(week + "25,31\n").demand.rows() == 6);
  CHECK(read_one("demand\n10\n20\n30\n").demand.rows() == 3);
  CHECK_THAT(notes_of(read_one("demand\n10\n20\n30\n60\n")), contains("read line 5 as a day"));
}

TEST_CASE("a last row of sums is a totals row under any label, but not under a date") {
  const std::string week = "day,rye,bun\nMon,1,2\nTue,3,4\nWed,5,6\nThu,7,8\nFri,9,10\n";
  CHECK(read_demand(week + "All,25,30\n").demand.rows() == 5);
  CHECK(read_demand(week + "Week,25,30\n").demand.rows() == 5);
  CHECK(read_demand(week + "Sat,25,31\n").demand.rows() == 6);
  CHECK(
      read_demand("day,rye,bun\n1/1/24,1,2\n2/1/24,3,4\n3/1/24,5,6\n4/1/24,7,8\n5/1/24,9,10\n6/1/24,25,30\n")
          .demand.rows() == 6);
}

TEST_CASE("a remark that mentions an average does not make a day a totals row") {
  CHECK(demand_of(read_demand("note,rye,bun\n,10,5\nabove average,50,9\n,12,5\nMarch total,72,19\n")) ==
        days{{10, 5}, {50, 9}, {12, 5}});
}

TEST_CASE("a row without a date is refused unless it comes last") {
  CHECK_REFUSED(read_demand("date,rye,bun\n2024-01-01,1,2\n,3,4\n2024-01-03,5,6\n"), "line 3, column 1");
}

TEST_CASE("a day with an empty cell is left out and counted, never read as 0") {
  const planner::sales_history history = read_demand(
      "date,rye,bun,note\n2024-01-01,1,2,\n2024-01-02,,4,\n2024-01-03,0,0,\n2024-01-04, ,\"\",\n");
  CHECK(demand_of(history) == days{{1, 2}, {0, 0}});
  CHECK(dates_of(history) == texts{"2024-01-01", "2024-01-03"});
  CHECK_THAT(notes_of(history), contains("left out 2 days of 4") && contains("\"rye\" and \"bun\""));
  CHECK_THAT(notes_of(read_one("demand\n1\n\n2\n\n")), contains("left out 1 empty line"));
  CHECK_REFUSED(read_demand("rye,bun\n1,\n,2\n"), "every day has an empty cell");
  CHECK_REFUSED(read_demand("rye,bun\n1,\n2,\n"), "every cell of \"bun\" is empty");
}

TEST_CASE(
    "a product whose history opens with a long run of blanks is named, with the --since that skips it") {
  std::string file = "date,rye,bun\n";
  for (int day = 29; day >= 10; --day) {
    file += "2024-01-" + std::to_string(day) + (day < 22 ? ",1,\n" : ",1,2\n");
  }
  CHECK(read_demand(file).demand.rows() == 8);
  CHECK_THAT(notes_of(read_demand(file)), contains("\"bun\" (12 days)") && contains("--since 2024-01-22"));
}

TEST_CASE("a feature must have a column, and a day without it is left out") {
  const std::string file = "rye,temperature\n1,5\n2,\n";
  CHECK(demand_of(read_demand(file, {"rye"}, {.features = {"temperature"}})) == days{{1}});
  CHECK_REFUSED(read_demand(file, {"rye"}, {.features = {"temp"}}), "did you mean \"temperature\"?");
}

TEST_CASE("a file of one product needs no --column") {
  const char* const file =
      GENERATE("loaves\n1.5\n2\n", "1.5\n2\n", "Menge\n1,5\n2\n", "My shop\n\nloaves\n1.5\n2\n",
               "Sales\nwhen;loaves\n2024-01-01;1,5\n2024-01-02;2\n", ",loaves\n0,1.5\n1,2\n",
               "day,weekday,loaves,weight\n1,Mon,1.5,1\n2,Tue,2,1\n");
  CAPTURE(file);
  CHECK(demand_of(read_one(file)) == days{{1.5}, {2}});
}

TEST_CASE("--column chooses among several products") {
  CHECK(demand_of(read_one("rye,bun\n1,2\n", "Bun")) == days{{2}});
  CHECK_REFUSED(read_one("rye,bun\n1,2\n"), "\"rye\" and \"bun\"; choose the demand with --column");
  CHECK_REFUSED(read_one("rye,bun\nn/a,2\n3,4\n"), "--column");
  CHECK_REFUSED(read_one("rye,bun\n1,2\n", "buns"), "the nearest is \"bun\"");
  CHECK_REFUSED(read_one("1\n2\nx\n3\n"), "line 3");
}

TEST_CASE("the real shops are read cell for cell as a plain reader reads them", "[shared]") {
  const std::string folder = GENERATE("data/bakery/", "data/restaurant/");
  const std::string path = (support::shared_folder() / folder).string();
  const planner::loaded_shop shop = planner::read_shop(
      {file_at(path + "demand.csv"), file_at(path + "products.csv"), file_at(path + "limits.csv")}, by_date);
  days expected;
  for (const support::csv_row& row : support::read_shared_csv(folder + "demand.csv")) {
    std::vector<double>& day = expected.emplace_back();
    for (const std::string& name : shop.assortment.names) {
      day.push_back(std::stod(row.at(name)));
    }
  }
  CHECK((demand_of(shop.history) == expected));
  CHECK(shop.assortment.products.size() == support::read_shared_csv(folder + "products.csv").size());
  CHECK(shop.assortment.limits.size() == support::read_shared_csv(folder + "limits.csv").size());
}

}  // namespace
}  // namespace input_test
