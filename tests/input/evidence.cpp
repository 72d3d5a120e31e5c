#include <fmt/format.h>
#include <fmt/ranges.h>

#include "input/reading.hpp"

// Roles come from headings and contents together. Where they leave a doubt, the file is refused.

namespace input_test {
namespace {

planner::sales_survey survey(std::string_view text, const planner::read_options& options = {}) {
  return planner::survey_sales(scratch_file(text).source(), {}, options);
}

std::string refusal_of(std::string_view text) {
  try {
    survey(text);
  } catch (const planner::input_error& error) {
    return error.what();
  }
  return "accepted";
}

TEST_CASE("what was sold is told from what was made, left over or paid") {
  const char* const file = GENERATE(
      "Date,Meal,Prepared units,Portions served,Waste qty\n2025-03-13,stew,9,7,2\n2025-03-13,soup,9,4,5\n",
      "Datum;Gericht;Restbestand;Verkaufsmenge;Gesamtpreis\n13.03.2025;stew;2;7;35\n13.03.2025;soup;5;4;12\n",
      "Day,Order name,Product title at time of sale,Tax on sales,Net "
      "units\n2025-03-13,#1,stew,1,7\n2025-03-13,#2,soup,1,4\n");
  CAPTURE(file);
  const planner::sales_survey found = survey(file);
  CHECK(found.history.names == texts{"stew", "soup"});
  CHECK(demand_of(found.history) == days{{7, 4}});
}

TEST_CASE("a count of something else never displaces the sales") {
  const std::string rows = "\n2025-03-13,rye,7,9,2,18\n2025-03-14,rye,5,3,2,6\n2025-03-15,rye,6,4,2,8\n";
  for (const std::string headings : {"Sales,Case Qty,A,B", "Sales,Tossed,Cost,Loss", "Sold,Tossed,A,B"}) {
    CAPTURE(headings);
    CHECK(demand_of(read_demand("date,item," + headings + rows, {"rye"})) == days{{7}, {5}, {6}});
  }
  CHECK(demand_of(read_demand("date,item,Menge,Verkauft\n2025-03-13,rye,9,7\n2025-03-13,bun,5,5\n")) ==
        days{{7, 5}});
  CHECK_REFUSED(read_demand("date,item,Bestellmenge,Verkauf\n2025-03-13,rye,9,7\n"), "cannot tell which");
  CHECK(demand_of(read_demand("date,item,Eat,qty\n2025-03-13,rye,In,9\n2025-03-13,rye,Out,1\n")) ==
        days{{10, 0}});
}

TEST_CASE("a table that is not one of days and products is not taken for one") {
  CHECK_THAT(refusal_of("year,cake,jumlah\n2020,plum,2\n2020,fig,3\n2021,nut,1\n2021,fig,1\n"),
             contains("which are no days"));
  CHECK_THAT(warnings_of(survey("date,rye,people inside\n2025-03-13,1,40\n").history),
             contains("\"people inside\" (40)"));
  CHECK(survey("date,Open sandwich,is_open\n2025-03-13,4,1\n").history.names == texts{"Open sandwich"});
  CHECK_THAT(refusal_of("Month,Item,1,2\nJan,rye,1,2\nFeb,rye,3,4\n"), contains("the day is spread over"));
  CHECK_THAT(refusal_of("date,item,qty\n2025-03-13,rye,1\n2025-03-13,,1\n2025-03-14,rye,2\n2025-03-14,,"
                        "2\n2025-03-15,rye,3\n2025-03-15,,3\n"),
             contains("the name of a product"));
}

TEST_CASE("a quantity under an unknown heading is found where it times a price gives a total") {
  const planner::sales_survey found = survey(
      "date,item,Osszeg,Ar,Db\n2025-03-13,rye,1350,450,3\n2025-03-13,bun,240,120,2\n2025-03-14,rye,1800,450,"
      "4\n");
  CHECK(demand_of(found.history) == days{{3, 2}, {4, 0}});
  CHECK(found.products[0].price == 450);
  CHECK_THAT(fmt::format("{}", fmt::join(found.files[0].evidence, "\n")),
             contains("\"Db\" (3, 2, 4): quantity, as times a price it gives"));
}

TEST_CASE("of several candidates none is offered, and each is shown with its values") {
  CHECK_THAT(refusal_of("date,item,A,B\n2025-03-13,rye,9,2\n2025-03-14,rye,8,3\n"),
             contains("\"A\" (9, 8) and \"B\" (2, 3)") && contains("--map quantity=HEADING"));
  CHECK_THAT(
      refusal_of("date,Foo,Bar,qty\n2025-03-13,rye,Al,1\n2025-03-13,bun,Bo,1\n2025-03-13,pie,Cy,1\n"),
      contains("\"Foo\" (\"rye\", \"bun\", \"pie\") and \"Bar\"") && contains("--map product=HEADING"));
  CHECK_THAT(refusal_of("date,rye,bun,Sales\n2025-03-13,1,2,7\n2025-03-14,2,2,11\n"),
             contains("cannot tell which"));
}

TEST_CASE("stock, money, channels and order numbers are never offered") {
  CHECK_THAT(refusal_of("date,item,Leftover\n2025-03-13,rye,2\n2025-03-13,bun,1\n"),
             contains("something other than units") && !contains("=Leftover"));
  CHECK_THAT(
      refusal_of("date,Channel,Kod,qty\n2025-03-13,App,S1,2\n2025-03-13,Web,S2,1\n2025-03-13,Shop,S3,1\n"),
      contains("expected a column \"product\"") && !contains("=Channel") && !contains("=Kod"));
}

TEST_CASE("a row is not one unit where its money shows that it is several") {
  std::string file = "date,time,item,Net sales\n";
  std::string steady = file;
  for (int row = 0; row < 8; ++row) {
    file += fmt::format("2025-03-13,09:0{},rye,{:.2f}\n", row, 4.5 * (1 + row % 3));
    steady += fmt::format("2025-03-13,09:0{},rye,4.50\n", row);
  }
  CHECK_THAT(refusal_of(file), contains("is an amount of money") && !contains("--map"));
  CHECK(demand_of(survey(steady).history) == days{{8}});
}

TEST_CASE("takings under a heading that units have too are told by their contents") {
  const std::string rows = "2025-03-13,rye,{}\n2025-03-14,rye,{}\n2025-03-15,rye,{}\n2025-03-16,rye,{}\n";
  const auto with = [&](const std::string& header, auto... cells) {
    return header + fmt::format(fmt::runtime(rows), cells...);
  };
  CHECK_THAT(refusal_of(with("date,item,Sales\n", 13.5, 18, 22.5, 9)),
             contains("looks like an amount of money"));
  CHECK_THAT(refusal_of(with("date,item,Sales,Price\n", "12,4", "15,5", "21,7", "8,4")),
             contains("looks like an amount of money"));
  CHECK_THAT(warnings_of(survey(with("date,item,Sales,Price\n", "10,2", "30,2", "20,2", "40,2")).history),
             contains("looks like an amount of money"));
  CHECK(survey(with("date,item,Sales\n", 13, 18, 22, 9)).products[0].total == 62);
  CHECK(survey(with("date,item,Sales\n", 1.125, 2.5, 3.25, 1)).products[0].total == 7.875);
  CHECK_THAT(refusal_of("Sum of Net Sales,,\nRow Labels,2025-03-13,2025-03-14\nrye,9,18\n"),
             contains("is an amount of money"));
}

TEST_CASE("beside the products of a wide file, other numbers are none") {
  const char* const others = GENERATE("Year,Month", "Umsatz,Kunden", "rye waste,Stock", "Jahr,Gross");
  CAPTURE(others);
  CHECK(survey(fmt::format("date,rye,Chicken stock,{}\n2025-03-13,1,2,2025,3\n", others)).history.names ==
        texts{"rye", "Chicken stock"});
  CHECK(survey("date,rye,bun,X,Y2\n2025-03-13,1,2,3,2025\n2025-03-14,2,2,4,2025\n2025-03-15,2,3,5,2025\n2025-"
               "03-16,4,3,7,2025\n")
            .history.names == texts{"rye", "bun"});
  CHECK(survey("date,rye,bun,pie\n2025-03-13,1,2,3\n", {.map = {{"quantity", "rye"}, {"quantity", "pie"}}})
            .history.names == texts{"rye", "pie"});
  CHECK_THAT(refusal_of("cake,made,eaten\nplum,9,2\nfig,8,3\nnut,7,1\n"), contains("which are no days"));
}

TEST_CASE("a cell that lists a whole receipt gives each of its items") {
  const texts cells =
      GENERATE(texts{"2 x rye", "\"1 x rye, 2 x bun (fig, nut)\"", "1x bun (fig, nut)"},
               texts{"2 rye", "1 rye, 2 bun (fig, nut)", "1 bun (fig, nut)"},
               texts{"2xRye,1 x bun (fig, nut)", "2 x bun (fig, nut), rye"},
               texts{"rye x2", "\"bun (fig, nut) x 2; rye x1\"", "bun (fig, nut) × 1"},
               texts{"\"rye,rye\"", "\"bun (fig, nut),rye\"", "\"bun (fig, nut),bun (fig, nut)\""});
  std::string file = "date,items,total\n";
  for (const std::string& cell : cells) {
    file += "2025-03-13," + (cell.starts_with('"') ? cell : '"' + cell + '"') + ",9.50\n";
  }
  CAPTURE(file);
  CHECK(demand_of(read_demand(file, {"rye", "bun (fig, nut)"})) == days{{3, 3}});
}

TEST_CASE("a comma between digits in a list is a decimal mark only within a count") {
  CHECK(demand_of(read_demand("date,items\n2025-03-13,\"1 x Menu 2,3 x rye\"\n2025-03-13,\"0,5 x rye\"\n",
                              {"rye", "Menu 2"})) == days{{3.5, 1}});
}

TEST_CASE("a name that only looks like a list stays a name, and --map settles a doubt") {
  CHECK(survey("date,item,qty\n2025-03-13,6 x Eggs,2\n2025-03-13,12 x Eggs,1\n").history.names ==
        texts{"6 x Eggs", "12 x Eggs"});
  const std::string file =
      "date,time,item\n2025-03-13,08:00,rye\n2025-03-13,08:05,bun\n2025-03-13,08:09,\"rye, bun\"\n";
  CHECK(demand_of(survey(file, option("--map", "basket=item")).history) == days{{2, 2}});
  CHECK(demand_of(survey(file, option("--map", "basket=")).history) == days{{1, 1, 1}});
}

TEST_CASE("one product's units of measure are converted, or refused where they cannot be") {
  const std::string header = "date,item,qty,unit\n";
  CHECK(demand_of(read_demand(header +
                              "2025-03-13,rye,2,Dozens\n2025-03-13,rye,5,pcs\n2025-03-13,bun,3,dozen\n")) ==
        days{{29, 3}});
  CHECK(
      demand_of(read_demand(header + "2025-03-13,rye,500,g\n2025-03-14,rye,2,kg\n2025-03-14,bun,750,g\n")) ==
      days{{0.5, 0}, {2, 750}});
  CHECK(demand_of(read_demand(
            header +
            "2025-03-13,rye,2,loaves\n2025-03-13,rye,1,each\n2025-03-13,bun,3,\n2025-03-13,bun,1,dz\n")) ==
        days{{3, 15}});
  const std::string mixed = header + "2025-03-13,rye,2,box\n2025-03-13,rye,5,each\n";
  CHECK_REFUSED(read_demand(mixed), "--map product=item --map product=unit");
  CHECK(survey(mixed, {.map = {{"product", "item"}, {"product", "unit"}}}).history.names ==
        texts{"rye/box", "rye/each"});
}

TEST_CASE("an item that was renamed under one code stays one product") {
  const std::string file =
      "date,sku,item,qty\n2025-03-15,A,Dark "
      "rye,3\n2025-03-13,A,rye,1\n2025-03-14,A,rye,2\n2025-03-14,B,bun,7\n";
  for (const char* const name : {"rye", "Dark rye"}) {
    CHECK(demand_of(read_demand(file, {name, "bun"})) == days{{1, 0}, {2, 7}, {3, 0}});
  }
  CHECK(survey(file).history.names == texts{"Dark rye", "bun"});
  CHECK(survey(file, option("--map", "code=")).products.size() == 3);
  CHECK(survey(file + "2025-03-16,A,rye,1\n").products.size() ==
        3);  // Two that sell side by side only share a code.
}

TEST_CASE("a code that a till gives to a new item joins nothing, unless its sales go on at once") {
  const auto with_new_name_from = [](int first_day) {
    std::string file = "date,sku,item,qty\n";
    for (int day = 10; day < 31; ++day) {
      file += day < 16 || day >= first_day
                  ? fmt::format("2025-03-{},A,{},2\n", day, day < 16 ? "Espresso" : "Keyring")
                  : "";
    }
    return survey(file).products.size();
  };
  CHECK(with_new_name_from(16) == 1);
  CHECK(with_new_name_from(26) == 2);
}

TEST_CASE("a column headed Name holds customers where each code comes with several") {
  CHECK(survey("date,name,sku,qty\n2025-03-13,Al,A,1\n2025-03-13,Al,B,1\n2025-03-13,Bo,A,1\n2025-03-13,Bo,B,"
               "1\n2025-03-13,Cy,A,1\n2025-03-13,Cy,B,1\n")
            .history.names == texts{"A", "B"});
}

TEST_CASE("unknown columns beside money get a warning, and rows that share their days a refusal") {
  CHECK_THAT(warnings_of(survey("date,Revenue,Haszon\n2025-03-13,100,20\n").history),
             contains("\"Haszon\" (20)"));
  CHECK_THAT(refusal_of("date,id,A,B\n2025-03-13,1,9,2\n2025-03-13,2,8,3\n2025-03-13,3,7,3\n"),
             contains("expected a column \"product\""));
}

TEST_CASE("an order's date holds for its further lines") {
  CHECK(
      demand_of(read_demand("order id,date,item,qty\n1,2025-03-13,rye,1\n1,,bun,2\n2,2025-03-14,rye,3\n")) ==
      days{{1, 2}, {3, 0}});
}

TEST_CASE("the number of a receipt's line is no product") {
  CHECK(
      survey("date,line_item_id,product_id,quantity\n2025-03-13,1,52,2\n2025-03-13,1,27,1\n").history.names ==
      texts{"52", "27"});
}

TEST_CASE("numbers that tell a day's rows apart are offered as the products") {
  CHECK_THAT(
      refusal_of("date,Cikk,qty\n2025-03-13,11,2\n2025-03-13,12,2\n2025-03-14,11,3\n2025-03-14,12,5\n"),
      contains("--map product=Cikk"));
}

TEST_CASE("a mark in a name tells a void or a refund, and spacing splits no product") {
  const planner::sales_survey found = survey(
      "date,item,qty\n2025-03-13,Refund: 17 - rye,1\n2025-03-13,rye,5\n2025-03-13,rye "
      "(Voided),2\n2025-03-13,Bottle return,1\n2025-03-13,Tart – fig,1\n2025-03-13,Tart fig,2\n");
  CHECK(found.history.names == texts{"rye", "Bottle return", "Tart – fig"});
  CHECK(demand_of(found.history) == days{{4, 1, 3}});
  CHECK(demand_of(survey("date,item,qty\n2025-03-13,fig tart,1\ndate,fig tart\n2025-03-14,2\n").history) ==
        days{{1}, {2}});
  CHECK(survey("date,A-1,A1\n2025-03-13,1,2\n").products.size() == 2);
}

TEST_CASE("in a book of stock only the sales count") {
  CHECK(demand_of(read_demand(
            "date,item,Movement,qty\n2025-03-13,rye,Restock,50\n2025-03-13,rye,Sale,3\n")) == days{{3, 0}});
  CHECK(demand_of(read_demand("date,item,Type,qty\n2025-03-13,rye,Purchase,5\n2025-03-13,rye,Refund,1\n")) ==
        days{{4, 0}});
  std::string outflows = "date,item,qty\n";
  for (int day = 10; day < 20; ++day) {
    outflows += fmt::format("2025-03-{},rye,-3\n", day);
  }
  CHECK_REFUSED(read_demand(outflows), "mostly negative");
}

TEST_CASE("NA is an empty cell, and a till's quantity for weighed goods is otherwise one") {
  CHECK(demand_of(read_demand("date,rye,bun\n2025-03-13,NA,1\n2025-03-14,2,3\n2025-03-15,4,#N/A\n")) ==
        days{{2, 3}});
  CHECK(demand_of(
            read_demand("date,time,item,Unit "
                        "Qty\n2025-03-13,08:00,rye,\n2025-03-13,08:01,rye,\n2025-03-13,08:02,bun,0.25\n")) ==
        days{{2, 0.25}});
}

TEST_CASE("the price is that of the last days, in whatever order the rows come") {
  std::string file = "date,item,qty,price\n";
  for (int day = 28; day >= 10; --day) {
    file += fmt::format("2025-03-{},rye,1,{}\n", day, day == 28 ? 3 : day > 24 ? 5 : 4);
  }
  CHECK(survey(file).products[0].price == 5);
}

TEST_CASE("pandas' pivot table names its rows in a second line") {
  const planner::sales_history history =
      survey(",Qty,\nItem,rye,bun\nDate,,\n2025-03-13,1,\n2025-03-14,3,4\n").history;
  CHECK(demand_of(history) == days{{1, 0}, {3, 4}});
  CHECK(dates_of(history) == texts{"2025-03-13", "2025-03-14"});
}

}  // namespace
}  // namespace input_test
