#include "input/reading.hpp"

namespace input_test {
namespace {

TEST_CASE("separators, quotes, spaces and margins do not change the demand") {
  const char* const file = GENERATE(
      "rye;bun\n1;2\n3;4\n", "rye\tbun\n1\t2\n3\t4\n", "rye|bun\n1|2\n3|4\n", "sep=;\nrye;bun\n1;2\n3;4\n",
      "\"sep=:\"\nrye:bun\n1:2\n3:4\n", "\"rye\",\"bun\"\n\"1\",\"2\"\n\"3\",\" 4\"\n",
      " rye , \"bun\" \n 1 , \"2\"\n3\u00A0,\t4\n", "rye,bun,,\n1,2,,\n,,,\n\n  \n3,4,,\n,,,\n",
      "rye,bun\n1,2,\n3,4,\n", ",rye,bun\n0,1,2\n1,3,4\n", "BUN,Rye\n2,1\n4,3\n",
      "Sales, by day; 2024\n\nrye,bun\n1,2\n3,4\n", "Date,2024-01-31\nShop,Mill Lane\nrye,bun\n1,2\n3,4\n",
      "Bread;Cakes\nrye;bun\n(kg);pcs\n1;2\n3;4\n", "```csv\nrye,bun\n1,2\n# a comment\n3,4\n```\n",
      "rye,bun\n1,2\nrye,bun\n3,4\n", "rye,bun\n1,2\n3,4\nReport made on Monday\n\x1A",
      "note,rye,bun\n\"a,\n\"\"b\"\"\",1,2\n12\" tin,3,4\n");
  CAPTURE(file);
  CHECK(demand_of(read_demand(file)) == days{{1, 2}, {3, 4}});
}

TEST_CASE("a clean file gets no note, and each row that is left out gets one") {
  CHECK(read_demand("date,rye,bun,weight\n2024-01-01,1.125,2,1\n").notes.empty());
  CHECK_THAT(notes_of(read_demand("Sales\n\nrye,bun\nkg,kg\n1,2\nrye,bun\n3,4\nEnd of report\n")),
             contains("line 1, above the header") && contains("line 4, which holds only units") &&
                 contains("line 6, where the header is repeated") && contains("text on line 8"));
}

TEST_CASE("commas in names do not outvote the separator") {
  CHECK(demand_of(read_demand("rye, dark, sliced;bun, plain\n1,5;2,5\n",
                              {"rye, dark, sliced", "bun, plain"})) == days{{1.5, 2.5}});
}

TEST_CASE("an unusual separator is read with --separator, which the refusal names") {
  CHECK_REFUSED(read_demand("rye~bun\n1~2\n"), "--separator");
  CHECK(demand_of(read_demand("rye~bun\n1~2\n", {"rye", "bun"}, {}, {.separator = '~'})) == days{{1, 2}});
  CHECK(demand_of(read_demand("rye,bun\n1,2\n", {"rye", "bun"}, {}, {.separator = '~'})) == days{{1, 2}});
}

TEST_CASE("a ragged row is refused with its line and column") {
  CHECK_REFUSED(read_demand("rye,bun\n1,2\n3\n"),
                "line 3, column 2 (\"bun\"): the row \"3\" ends after 1 cell");
  CHECK_REFUSED(read_demand("rye,bun\n1,2,5\n"), "line 2, column 3: found \"5\" in a row of 3 cells");
  CHECK_REFUSED(read_demand("rye,bun,\n1,2,\n1,2,5\n"), "line 3, column 3");
  CHECK_THAT(notes_of(read_demand("rye,bun,note\n1,2,\n1,5,2,\n")), contains("line 3 has 4 cells"));
}

TEST_CASE("a quote that never closes is refused where it opens") {
  CHECK_REFUSED(read_demand("rye,bun\n1,2\n3,\"4\n5,6\n"), "line 3, column 2: found a quote");
}

TEST_CASE("a message shows a cell on one short line, whatever the cell holds") {
  CHECK_REFUSED(read_demand("rye,bun\n1,\"a\nb\x1B[0m\u2028c\"\n"), "found \"a\\x0Ab\\x1B[0m\\u2028c\"");
  CHECK_REFUSED(read_demand("rye,bun\n1," + std::string(500, 'x')), '"' + std::string(80, 'x') + "...\"");
}

TEST_CASE("a file without a header is refused") {
  CHECK_REFUSED(read_demand("2024-01-01,1,2\n2024-01-02,3,4\n"), "line 1: found \"2024-01-01,1,2\"");
}

TEST_CASE("names match in any case, spacing and Unicode form") {
  const auto [listed, written] = GENERATE(table<std::string, std::string>({{"cinnamon_bun", "Cinnamon  Bun"},
                                                                           {"Straße", "STRASSE"},
                                                                           {"ХЛЕБ", "хлеб"},
                                                                           {"crème", "CRE\u0300ME"},
                                                                           {"ｒｙｅ", "rye"},
                                                                           {"ıspanak", "ISPANAK"},
                                                                           {"baker's", "Baker’s"},
                                                                           {"rye loaf", "\"rye\nloaf\""},
                                                                           {"a b\"c", "\"a b\"\"c\""},
                                                                           {"=1+1", "=1+1"},
                                                                           {"<b>x</b>", "<b>x</b>"}}));
  CHECK(demand_of(read_demand(written + ",other\n1,2\n", {listed})) == days{{1}});
}

TEST_CASE("names that differ only in accents or spacing stay apart when both are there") {
  CHECK(demand_of(read_demand("pâté,pâte,a_b,a b\n1,2,3,4\n", {"pâte", "pâté", "a b", "a_b"})) ==
        days{{2, 1, 4, 3}});
  CHECK(demand_of(read_demand("rosé,rose\n1,2\n", {"rose"})) == days{{2}});
  CHECK_THAT(notes_of(read_demand("creme\n1\n", {"crème"})), contains("read \"creme\" as \"crème\""));
  CHECK_REFUSED(read_demand("item 12-3,x\n1,2\n", {"item 1-23"}), "no column");
  CHECK_REFUSED(read_demand("パン,x\n1,2\n", {"バン"}), "no column");
}

TEST_CASE("a line, a row or a file past its limit is refused") {
  const planner::read_options small{.limits = {.line_bytes = 40, .columns = 5, .cells = 20}};
  const auto read = [&](const std::string& file) { return read_demand(file, {"rye", "bun"}, {}, small); };
  CHECK(demand_of(read("rye,bun\n1," + std::string(37, ' ') + "2\n")) == days{{1, 2}});
  CHECK_REFUSED(read("rye,bun\n1," + std::string(38, ' ') + "2\n"),
                "line 2: the line is longer than the limit of 40");
  CHECK_REFUSED(read(std::string(200'000, 'x')), "line 1: the line is longer");
  CHECK_REFUSED(read("rye,bun\n1,\"2\n" + std::string(50, '\n')), "is a quote left open?");
  CHECK_REFUSED(read("rye,bun,,,,\n1,2\n"), "the limit is 5 columns");
  std::string file = "rye,bun\n";
  for (int day = 0; day < 9; ++day) {
    file += "10,20\n";
  }
  CHECK(read(file).demand.rows() == 9);
  CHECK_REFUSED(read(file + "10,20\n"), "line 11: the file holds more than the limit of 20 cells");
}

TEST_CASE("a short long file cannot call for a matrix past the limit") {
  texts products;
  std::string file = "date,product,quantity\n";
  for (int index = 0; index < 16'000; ++index) {
    products.push_back(std::to_string(index) + "p");
    file += planner::date_text(std::chrono::sys_days(std::chrono::days(index))) + ",0p,1\n";
  }
  CHECK_REFUSED(read_demand(file, products),
                "15626 days of 16000 products are more than the limit of 250000000");
}

}  // namespace
}  // namespace input_test
