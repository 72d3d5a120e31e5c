#include <cstdlib>
#include <random>

#include "input/reading.hpp"

namespace input_test {
namespace {

double bound_written_as(const std::string& cell) {
  const std::string limits = "limit;relation;bound;rye;bun\noven;<=;" + cell + ";1;1\n";
  return read_shop("product,price,cost\nrye,2,1\nbun,2,1\n", limits).assortment.limits.at(0).bound;
}

TEST_CASE("a number is read as people write it") {
  const auto [cell, value] = GENERATE(table<std::string, double>({{"1234.5", 1234.5},
                                                                  {"1234,5", 1234.5},
                                                                  {"1,234.50", 1234.5},
                                                                  {"1.234,50", 1234.5},
                                                                  {"1 234,5", 1234.5},
                                                                  {"1\u202F234,5", 1234.5},
                                                                  {"1'234.5", 1234.5},
                                                                  {"1’234.5", 1234.5},
                                                                  {"1,234,567", 1234567},
                                                                  {"1.234.567", 1234567},
                                                                  {"12,34,567", 1234567},
                                                                  {"1 234", 1234},
                                                                  {"0,125", 0.125},
                                                                  {"1234,567", 1234.567},
                                                                  {".5", 0.5},
                                                                  {"5.", 5},
                                                                  {"+5", 5},
                                                                  {"1.2E+03", 1200},
                                                                  {"1,2e-1", 0.12},
                                                                  {"$1,234.50", 1234.5},
                                                                  {"2,50\u00A0€", 2.5},
                                                                  {"EUR 2.50", 2.5},
                                                                  {"R$ 2,50", 2.5},
                                                                  {"2,50 zł", 2.5},
                                                                  {"Fr. 5.-", 5},
                                                                  {"Rs.5", 5},
                                                                  {"$.5", 0.5},
                                                                  {"５００円", 500},
                                                                  {"١٢", 12},
                                                                  {"$ -", 0},
                                                                  {"-£2.50", -2.5},
                                                                  {"£-2.50", -2.5},
                                                                  {"($2.50)", -2.5},
                                                                  {"2.50-", -2.5},
                                                                  {"−2.5", -2.5},
                                                                  {"1.234e2", 123.4}}));
  CAPTURE(cell);
  CHECK(bound_written_as(cell) == value);
}

TEST_CASE("what is not one finite number is refused") {
  const std::string cell =
      GENERATE("n/a", "NaN", "inf", "1e999", "#DIV/0!", "-", "12 kg", "5%", "about 5", "1-2", "1/2", "1.2.3",
               "12,34,5", "1 23", "0x10", "--5", "(5", "$5€", "10²", "1e", "1,234.5,6", "2024-01-01");
  CHECK_REFUSED(bound_written_as(cell),
                "line 2, column 3 (\"bound\"): found \"" + cell + "\", but expected a number");
}

TEST_CASE("plain numbers of every length are read exactly as strtod reads them") {
  std::mt19937 random(7);
  std::string file = "rye,bun\n";
  days expected;
  for (int row = 0; row < 5000; ++row) {
    std::string cell(1 + random() % 10, '0');
    std::ranges::generate(cell, [&] { return static_cast<char>('0' + random() % 10); });
    if (row > 1000 && random() % 2 == 0) {
      cell.insert(random() % cell.size(), 1, '.');
    }
    file += cell + ",0\n";
    expected.push_back({std::strtod(cell.c_str(), nullptr), 0});
  }
  CHECK((demand_of(read_demand(file)) == expected));
  std::ranges::replace(file, ',', ';');
  std::ranges::replace(file, '.', ',');
  CHECK((demand_of(read_demand(file)) == expected));
}

TEST_CASE("no letter passes for a digit or a decimal mark") {
  for (char letter = '!'; letter <= '~'; ++letter) {
    if (std::string_view("0123456789.eE;").find(letter) == std::string_view::npos) {
      CHECK_REFUSED(read_demand(std::string("rye;bun\n0.5;1\n1") + letter + "2;1000000000\n"),
                    "line 3, column 1");
    }
  }
}

TEST_CASE("one cell anywhere settles the decimal mark of the whole file") {
  CHECK(demand_of(read_demand("rye;bun\n1.250;2.000\n3;4,5\n")) == days{{1250, 2000}, {3, 4.5}});
  CHECK(demand_of(read_demand("rye;bun\n1.250;2.000\n3;4.5\n")) == days{{1.25, 2}, {3, 4.5}});
  CHECK(demand_of(read_demand("rye;bun\n0,5;1,250\n1.250;1\n")) == days{{0.5, 1.25}, {1250, 1}});
}

TEST_CASE("two decimal marks or two currencies in one file are refused") {
  CHECK_REFUSED(read_demand("rye;bun\n1,5;2\n3;4.5\n"),
                "expected a number with a decimal comma, like \"1,5\" on line 2");
  CHECK_REFUSED(read_shop("product,price,cost\nrye,€2,€1\nbun,$2,€1\n"), "the currency of \"€2\" on line 2");
}

TEST_CASE("a mark that nothing settles is refused until --decimal does") {
  const std::string file = "rye;bun\n1.250;2\n3.500;4\n";
  CHECK_REFUSED(read_demand(file), "line 2, column 1 (\"rye\"): \"1.250\" is ambiguous");
  CHECK_REFUSED(read_demand(file), "--decimal point if it means 1.25, or --decimal comma if it means 1250");
  CHECK_REFUSED(read_demand("rye,bun\n1.250,\"2,500\"\n"), "--decimal");
  const auto read = [](const std::string& text, planner::decimal_mark mark) {
    return demand_of(read_demand(text, {"rye"}, {}, {.decimal = mark}));
  };
  CHECK(read(file, planner::decimal_mark::point) == days{{1.25}, {3.5}});
  CHECK(read(file, planner::decimal_mark::comma) == days{{1250}, {3500}});
  CHECK(read("rye;bun\n1.250;2\n3.5;4\n", planner::decimal_mark::comma) == days{{1.25}, {3.5}});
}

TEST_CASE("a comma-separated file has decimal points, and a note says so where it could be doubted") {
  const planner::sales_history grouped = read_demand("rye,bun\n\"1,250\",2\n");
  CHECK(demand_of(grouped) == days{{1250, 2}});
  CHECK_THAT(notes_of(grouped), contains("as 1250") && contains("--decimal comma"));
  const planner::sales_history single = read_one("demand\n1.250\n");
  CHECK(demand_of(single) == days{{1.25}});
  CHECK_THAT(notes_of(single), contains("--decimal comma"));
}

TEST_CASE("sales that cross a thousand show that their mark groups digits") {
  const planner::sales_history history = read_demand("rye;bun\n950;2\n1.020;2\n1.100;2\n");
  CHECK(demand_of(history) == days{{950, 2}, {1020, 2}, {1100, 2}});
  CHECK_THAT(notes_of(history), contains("--decimal point"));
  CHECK(demand_of(read_demand("rye,bun\n950,2\n1.020,2\n")) == days{{950, 2}, {1020, 2}});
  CHECK_REFUSED(read_demand("rye;bun\n120;2\n130.125;2\n"), "ambiguous");
  CHECK_REFUSED(read_demand("rye;bun\n950;1.020\n"), "ambiguous");
  CHECK_REFUSED(read_demand("rye;bun\n950;1500\n1.020;2\n"), "ambiguous");
}

TEST_CASE("demand is neither negative nor money") {
  CHECK_REFUSED(read_demand("rye,bun\n1,-2\n"),
                "line 2, column 2 (\"bun\"): found \"-2\", but expected a demand of");
  CHECK_REFUSED(read_demand("rye,bun\n0.5,-2.5\n"), "at least 0");
  CHECK_REFUSED(read_demand("date,item,sales\n2024-01-01,rye,$5.50\n"), "is an amount of money");
}

TEST_CASE("the values of flags are read, or refused under the flag's name") {
  CHECK(option("--decimal", "Comma").decimal == planner::decimal_mark::comma);
  CHECK(option("--date-order", "mdy").date_order == planner::date_order::month_first);
  CHECK(option("--separator", "tab").separator == '\t');
  CHECK(option("--separator", ";").separator == ';');
  CHECK(planner::parse_number_argument("--price", "-1.5e2") == -150);
  CHECK(planner::parse_date_argument("--since", "1970-01-03").time_since_epoch().count() == 2);
  CHECK_REFUSED(option("--decimal", "both"), "--decimal: found \"both\"");
  CHECK_REFUSED(option("--date-order", "ydm"), "--date-order");
  CHECK_REFUSED(option("--separator", "\""), "--separator");
  CHECK_REFUSED(planner::parse_number_argument("--price", "1,5"), "--price: found \"1,5\"");
  CHECK_REFUSED(planner::parse_number_argument("--price", "nan"), "finite");
  CHECK_REFUSED(planner::parse_date_argument("--since", "2023-02-29"), "--since");
}

}  // namespace
}  // namespace input_test
