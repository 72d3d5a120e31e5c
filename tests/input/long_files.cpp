#include <random>

#include "input/reading.hpp"

namespace input_test {
namespace {

const std::string long_header = "date,product,quantity\n";

TEST_CASE("rows of one day and product are added up, and a product without a row sold 0") {
  const planner::sales_history history = read_demand(
      long_header + "2024-01-02 09:00,rye,1\n2024-01-01,bun,0\n2024-01-02 17:00,RYE,2.5\n2024-01-01,rye,4\n");
  CHECK(demand_of(history) == days{{4, 0}, {3.5, 0}});
  CHECK_FALSE(std::signbit(history.demand(1, 1)));
  CHECK_THAT(notes_of(history), contains("in 1 case, a product has no row"));
  CHECK_THAT(notes_of(read_demand(long_header + "2024-01-01,rye,1\n")),
             contains("no row at all for \"bun\""));
}

TEST_CASE("a shuffled till roll gives the matrix that it was made from") {
  std::mt19937 random(11);
  texts products;
  for (int product = 0; product < 40; ++product) {
    products.push_back(std::to_string(1000 + product));
  }
  days expected(700, std::vector<double>(products.size()));
  texts rows;
  for (std::size_t sale = 0; sale < 20'000; ++sale) {
    const std::size_t day = sale % expected.size();
    const std::size_t product = random() % products.size();
    expected[day][product] += static_cast<double>(sale % 9);
    const std::chrono::sys_days date{std::chrono::days(day)};
    rows.push_back(planner::date_text(date) + ',' + products[product] + ',' + std::to_string(sale % 9) +
                   '\n');
  }
  std::ranges::shuffle(rows, random);
  std::string file = long_header;
  for (const std::string& row : rows) {
    file += row;
  }
  CHECK((demand_of(read_demand(file, products)) == expected));
}

TEST_CASE("the columns of a long file go by their usual names, in any order") {
  const char* const file = GENERATE(
      "Qty,SKU,Day\n2,rye,2024-01-31\n", "Datum;Artikel;Menge\n31.01.2024;rye;2\n",
      "timestamp,item,sales\n1706700000,rye,2\n", "date,item,sales,qty,weight\n2024-01-31,rye,11.00,2,0.8\n",
      "date,item,sku,units sold\n2024-01-31,Rye loaf,rye,2\n");
  CAPTURE(file);
  const planner::sales_history history = read_demand(file, {"rye"}, by_date);
  CHECK(demand_of(history) == days{{2}});
  CHECK(history.weights.size() == 0);
}

TEST_CASE("a slip for a product that has no row is refused, with its name") {
  CHECK_REFUSED(
      read_demand(long_header + "2024-01-01,rye,1\n2024-01-01,bunn,1\n"),
      "line 3, column 2 (\"product\"): found \"bunn\", but expected a product that the products file "
      "lists; did you mean \"bun\"?");
  CHECK_REFUSED(read_demand(long_header + "2024-01-01,Total Yogurt,1\n"), "holds \"Total Yogurt\"");
  CHECK_REFUSED(read_demand(long_header + "2024-01-01,rye,1\n2024-01-01,,1\n"),
                "expected the name of a product");
}

TEST_CASE("totals and subtotals are left out, but not a product called Total") {
  const std::string day = long_header + "2024-01-01,rye,1\n2024-01-01,Total,5\n";
  const char* const last = GENERATE("Total,,6\n", ",Total,6\n", ",,6\n");
  CHECK(demand_of(read_demand(day + last, {"rye"})) == days{{1}});
  CHECK(demand_of(read_demand(day + last, {"rye", "total"})) == days{{1, 5}});
}

TEST_CASE("products in a long file may bear the names of its columns") {
  CHECK(
      demand_of(read_demand(long_header + "2024-01-01,date,1\n2024-01-01,quantity,2\n2024-01-01,product,3\n",
                            {"date", "quantity", "product"})) == days{{1, 2, 3}});
}

TEST_CASE("an empty quantity leaves its day out, and a sum must stay finite") {
  CHECK(demand_of(read_demand(long_header + "2024-01-01,rye,\n2024-01-01,rye,1\n2024-01-02,rye,2\n",
                              {"rye"})) == days{{2}});
  CHECK_REFUSED(read_demand(long_header + "2024-01-01,rye,1e308\n2024-01-01,rye,1e308\n"), "add up to more");
}

TEST_CASE("every row of a long file must tell its day") {
  CHECK_REFUSED(read_demand("product,quantity\nrye,1\n"), "expected a column \"date\"");
  CHECK_REFUSED(read_demand(long_header + "2024-01-01,rye,1\n,bun,2\n"), "line 3, column 1");
  CHECK_REFUSED(read_demand("day,product,quantity\nMonday,rye,1\n"), "expected a date");
  CHECK_REFUSED(read_demand(long_header + "31.01.2024 noonish,rye,1\n"), "expected a date");
  CHECK(demand_of(read_demand(long_header + "1,rye,1\n2,bun,2\n1,bun,3\n")) == days{{1, 3}, {0, 2}});
}

TEST_CASE("one day in two spellings is one day") {
  CHECK(demand_of(read_demand(long_header + "2024-01-31,rye,1\n31/01/2024,rye,2\n31/01/2024,bun,4\n")) ==
        days{{3, 4}});
  CHECK_REFUSED(read_demand(long_header + "2024-01-02,rye,1\n02/01/2024,rye,2\n"), "--date-order");
}

TEST_CASE("the rows of a day must agree on its features") {
  const std::string file = "date,product,quantity,rain\n2024-01-01,rye,1,\n2024-01-01,bun,2,0.5\n";
  const planner::history_request request{.features = {"rain"}};
  CHECK(rows_of(read_demand(file, {"rye", "bun"}, request).features) == days{{0.5}});
  CHECK_REFUSED(read_demand(file + "2024-01-01,rye,1,3\n", {"rye", "bun"}, request), "line 4, column 4");
}

TEST_CASE("--column chooses a product of a long file, whose other rows still list the days") {
  const std::string file = long_header + "2024-01-01,rye,1\n2024-01-02,bun,2\n";
  CHECK(demand_of(read_one(file, "bun")) == days{{0}, {2}});
  CHECK(demand_of(read_one(long_header + "2024-01-01,rye,1\n2024-01-01,rye,2\n")) == days{{3}});
  CHECK_REFUSED(read_one(file), "choose one with --column");
  CHECK_REFUSED(read_one(file, "buns"), "did you mean \"bun\"?");
  CHECK_REFUSED(read_one(file, "quantity"), "the file's products are \"rye\" and \"bun\"");
}

TEST_CASE("takings are never read as units") {
  CHECK_REFUSED(read_demand("Date,Item,Sales ($)\n2024-01-01,rye,8\n"), "is an amount of money");
  CHECK_REFUSED(read_demand("Date,Item,Sales $\n2024-01-01,rye,8\n"), "is an amount of money");
  CHECK_REFUSED(read_one("Date,Sales (€)\n2024-01-01,8\n"), "is an amount of money");
  CHECK_REFUSED(read_one("Date,Takings in EUR\n2024-01-01,8\n"), "is an amount of money");
  CHECK_REFUSED(read_one("Date,warmth,Sales (€)\n2024-01-01,3,8\n"), "is an amount of money");
  CHECK(demand_of(read_one("Date,units,Sales (€)\n2024-01-01,2,8\n")) == days{{2}});
  CHECK(demand_of(read_demand("Date,Item,No. sold,Amount (EUR)\n2024-01-01,rye,2,8\n", {"rye"})) ==
        days{{2}});
}

TEST_CASE("a day that is spread over columns is read from its year, month and day, or refused") {
  CHECK(dates_of(read_demand("year,month,day,product,qty\n2024,1,2,rye,1\n2024,Feb,1,rye,2\n")) ==
        texts{"2024-01-02", "2024-02-01"});
  CHECK_REFUSED(read_demand("month,day,product,qty\n1,1,rye,1\n2,1,rye,2\n"), "spread over");
  CHECK_REFUSED(read_demand("week,day,product,qty\n1,1,rye,1\n2,1,rye,2\n"), "spread over");
  CHECK_REFUSED(read_demand("week,weekday,product,qty\n2024-01-01,Mon,rye,1\n"), "spread over");
}

TEST_CASE("among several columns of dates, that of the day of sale is read") {
  const std::string rows = ",product,qty\n2024-01-01,2024-01-02,rye,1\n2024-01-01,2024-01-03,rye,2\n";
  for (const char* const headings :
       {"Week,Trading date", "Export date,Sale day", "Month,Sold on", "Due,Date"}) {
    CAPTURE(headings);
    CHECK(dates_of(read_demand(headings + rows)) == texts{"2024-01-02", "2024-01-03"});
  }
  CHECK_REFUSED(read_demand("Delivery date,Trading date" + rows),
                "\"Delivery date\" (\"2024-01-01\") and \"Trading date\" (\"2024-01-02\", \"2024-01-03\")");
}

TEST_CASE("sales may name a product by its code where the products file has both code and name") {
  const planner::loaded_shop shop = read_shop("sku,Product title,price,cost\nA1,rye,5,2\nB2,bun,3,1\n", "",
                                              "date,sku,Net quantity\n2024-01-01,B2,4\n2024-01-01,a1,3\n");
  CHECK(shop.assortment.names == texts{"rye", "bun"});
  CHECK(demand_of(shop.history) == days{{3, 4}});
}

}  // namespace
}  // namespace input_test
