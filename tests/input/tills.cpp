#include "input/reading.hpp"
#include "support/shared_files.hpp"

namespace input_test {
namespace {

const std::string sale_header = "date,product,quantity\n";

planner::sales_history read_mapped(std::string_view text, std::vector<planner::column_choice> map) {
  return read_demand(text, {"rye", "bun"}, {}, {.map = std::move(map)});
}

planner::source export_file(const std::string& folder, const std::string& file = "sales.csv") {
  return file_at(support::shared_folder() / "exports" / folder / file);
}

const texts tart_and_loaf{"plum tart", "oat loaf"};
const days usual_sales{{3, 7}, {5, 9}, {4, 8}, {6, 6}};

TEST_CASE("each shape of export gives the sales that it was made from", "[shared]") {
  const std::string folder = GENERATE("unlisted-items", "refund-rows", "menu-item-heading", "voided-rows",
                                      "lineitem-headings", "unique-id-ds-y", "days-as-columns",
                                      "negative-stock", "receipt-per-row", "pack-above-max", "workbook");
  CAPTURE(folder);
  const planner::source sales = export_file(folder, folder == "workbook" ? "sales.xlsx" : "sales.csv");
  const planner::loaded_shop shop = planner::read_shop({sales, export_file(folder, "products.csv")});
  CHECK(demand_of(shop.history) == usual_sales);
  const planner::sales_survey survey = planner::survey_sales(sales);
  REQUIRE(survey.products.size() == (folder == "unlisted-items" ? 4U : 2U));
  CHECK(survey.products[0].name == "plum tart");
  CHECK(survey.products[0].total == 18);
  CHECK(survey.products[1].total == 30);
}

TEST_CASE("two exports read alike apart, joined and twice over", "[shared]") {
  const planner::source first = export_file("several-exports", "week1.csv");
  const planner::source second = export_file("several-exports", "week2.csv");
  std::ostringstream joined;
  joined << std::ifstream(first.name).rdbuf() << std::ifstream(second.name).rdbuf();
  CHECK(demand_of(planner::read_history({first, second}, tart_and_loaf)) == usual_sales);
  CHECK(demand_of(planner::read_history({second, first, second}, tart_and_loaf)) == usual_sales);
  CHECK(demand_of(read_demand(joined.str(), tart_and_loaf)) == usual_sales);
}

TEST_CASE("the exports with odd days or no quantities are read as they are meant", "[shared]") {
  const auto read = [](const char* folder, const texts& products, const planner::read_options& options = {}) {
    return planner::read_history(export_file(folder), products, {}, options);
  };
  CHECK(demand_of(read("no-quantity-column", tart_and_loaf)) == days{{2, 2}, {4, 2}, {3, 2}, {5, 2}});
  CHECK_REFUSED(planner::read_one_history(export_file("no-quantity-column"), ""), "--column");
  CHECK(dates_of(read("lineitem-headings", tart_and_loaf)).front() == "2025-03-03");

  CHECK_THAT(warnings_of(read("missing-days", {"plum tart"})), contains("10 of the 55 days"));
  const planner::sales_history filled =
      read("missing-days", {"plum tart"}, {.absent_days = planner::absent_days_rule::zero});
  CHECK(filled.demand.rows() == 55);
  CHECK((filled.demand.array() == 0).count() == 45);

  CHECK(read("near-closed-day", {"plum tart"}).demand(2, 0) == 1);  // The commands warn of it.

  const auto tarts = [](const char* file) {
    return planner::read_one_history(export_file("order-drops-recent-zero-days", file), "plum tart", by_date);
  };
  CHECK(demand_of(tarts("sales.csv")) == demand_of(tarts("wide.csv")));
  CHECK(tarts("sales.csv").last_date == tarts("wide.csv").last_date);
}

TEST_CASE("the weekly data and its stock marks read as published", "[shared]") {
  const std::string folder = (support::shared_folder() / "data/weekly/").string();
  const planner::sales_survey survey = planner::survey_sales(file_at(folder + "sales.csv"));
  REQUIRE(survey.products.size() == 599);
  CHECK(survey.history.dates.size() == 165);
  CHECK(survey.history.warnings.empty());

  const support::csv_row sold = support::read_shared_csv("data/weekly/sales.csv").back();
  const support::csv_row stocked = support::read_shared_csv("data/weekly/in_stock.csv").back();
  const std::string name = sold.at("Store") + '/' + sold.at("Product");
  CHECK(survey.products.back().name == name);
  const planner::sales_history history =
      planner::read_one_history(file_at(folder + "sales.csv"), name,
                                {.keeps_gaps = true, .in_stock = file_at(folder + "in_stock.csv")});
  for (Eigen::Index week = 0; week < history.demand.rows(); ++week) {
    const std::string date = planner::date_text(history.dates[static_cast<std::size_t>(week)]);
    CHECK(history.demand(week, 0) == std::stod(sold.at(date)));
    CHECK(history.sold_out(week, 0) == (stocked.at(date) == "False"));
  }
}

TEST_CASE("the common tills' exports need no flag") {
  // Each has 3 rye at 4.50 and 1 bun on 13 March, and rows that must not count.
  const char* const file = GENERATE(
      // Square
      "Date,Time,Time Zone,Category,Item,Qty,Price Point Name,SKU,Gross Sales,Net Sales,Transaction "
      "ID,Details,"
      "Event Type,Location,Count\n"
      "2025-03-13,15:00:00,London,Bread,rye,-1.0,Regular,,-£4.50,-£4.50,T2,x,Refund,Mill,-1\n"
      "2025-03-13,09:00:00,London,Bread,rye,4.0,Regular,,£18.00,£16.00,T1,x,Payment,Mill,4\n"
      "2025-03-13,09:00:00,London,Bread,bun,1.0,Regular,,£1.00,£1.00,T1,x,Payment,Mill,1\n",
      // Toast
      "Location,Order Id,Order #,Sent Date,Order Date,Item Id,SKU,Menu Item,Menu,Gross Price,Net "
      "Price,Qty,Void?\n"
      "Mill,71,1,3/14/25 0:05 AM,3/13/25 11:58 PM,5,,rye,Day,13.50,13.50,3.0,false\n"
      "Mill,71,1,3/14/25 0:05 AM,3/13/25 11:58 PM,6,,bun,Day,1.00,1.00,1.0,false\n"
      "Mill,72,2,3/14/25 0:06 AM,3/13/25 11:59 PM,6,,bun,Day,2.00,2.00,2.0,true\n",
      // Shopify
      "Name,Financial Status,Paid at,Total,Created at,Lineitem quantity,Lineitem name,Lineitem "
      "price,Cancelled at,Receipt Number\n"
      "#3,paid,,5,2025-03-13 12:00:00 +0100,1,rye,4.50,2025-03-14 08:00:00 +0100,1-17\n"
      "#3,,,,2025-03-13 12:00:00 +0100,5,bun,1.00,,\n"
      "#2,refunded,,9,2025-03-13 11:00:00 +0100,1,rye,4.50,,\n#2,,,,2025-03-13 11:00:00 +0100,7,bun,1.00,,\n"
      "#1,partially_refunded,2025-03-14 10:00:00 +0100,9,2025-03-13 10:00:00 +0100,3,rye,4.50,,\n"
      "#1,,,,2025-03-13 10:00:00 +0100,1,bun,1.00,,\n",
      // Loyverse
      "Date,Receipt number,Receipt type,SKU,Item,Variant,Quantity,Gross sales,Store,Status\n"
      "13/03/2025 09:00,1-1,Sale,101,rye,,4.000,18.00,Mill,Closed\n13/03/2025 "
      "09:10,1-2,Refund,101,rye,,1.000,4.50,Mill,Closed\n"
      "13/03/2025 09:20,1-3,Sale,102,bun,,1.000,1.00,Mill,Closed\n13/03/2025 "
      "09:30,1-4,Sale,102,bun,,6.000,6.00,Mill,Cancelled\n",
      // Clover
      "Line Item Date,Order ID,Item ID,Item Name,Per Unit Quantity,Item Revenue,Refunded,Exchanged\n"
      "13-Mar-2025 09:00 AM PDT,A,X,rye,,4.50,FALSE,FALSE\n13-Mar-2025 09:00 AM "
      "PDT,A,X,rye,,4.50,FALSE,FALSE\n"
      "13-Mar-2025 09:05 AM PDT,B,X,rye,,4.50,TRUE,FALSE\n13-Mar-2025 09:10 AM "
      "PDT,C,X,rye,,4.50,FALSE,FALSE\n"
      "13-Mar-2025 09:10 AM PDT,C,Y,bun,,1.00,FALSE,FALSE\n",
      // SumUp
      "Datum;Typ;Transaktionsnummer;Menge;Beschreibung;Preis (brutto);Preis (netto)\n"
      "13.03.2025, 09:00;Verkauf;T1;4,000;rye;18,00;16,82\n13.03.2025, 09:00;Verkauf;T1;1,000;bun;1,00;0,93\n"
      "13.03.2025, 09:30;Rückerstattung;T2;1,000;rye;-4,50;-4,21\n",
      // Zettle
      "Sales report\nPeriod,13/03/2025\n\nDate,Time,Receipt number,Staff,Name,Variant,Quantity,Price "
      "(GBP),Final price (GBP)\n"
      "2025-03-13,09:00,1,Till 1,rye,,3,4.50,13.50\n2025-03-13,09:05,2,Till 1,bun,,1,1.00,1.00\n",
      // Lightspeed Retail
      "Date,Receipt Number,Line Type,Quantity,Subtotal,Total,Details,Status,Sku\n"
      "2025-03-13 09:00:00,1,Sale,4,14.50,14.50,3 X rye + 1 X bun,CLOSED,\n2025-03-13 09:00:00,1,Sale "
      "Line,3,13.50,13.50,rye,,\n"
      "2025-03-13 09:00:00,1,Sale Line,1,1.00,1.00,bun,,\n2025-03-13 09:00:00,1,Payment,,,,Cash,,\n"
      "2025-03-13 09:10:00,2,Sale,2,2.00,2.00,2 X bun,VOIDED,\n2025-03-13 09:10:00,2,Sale "
      "Line,2,2.00,2.00,bun,,\n",
      // Lightspeed Restaurant
      "Identifier,Date,Type,Qty,UnitPrice,FinalPrice,SKU,Item\nS1,13/03/25 09:00,SALE,5,4.50,22.50,1,rye\n"
      "S2,13/03/25 09:01,VOID,-2,4.50,-9.00,1,rye\nS3,13/03/25 09:02,SALE,1,1.00,1.00,2,bun\n");
  CAPTURE(file);
  const planner::sales_history history = read_demand(file, {"rye", "bun"}, by_date);
  CHECK(demand_of(history) == days{{3, 1}});
  CHECK(dates_of(history) == texts{"2025-03-13"});
  const planner::sales_survey survey = planner::survey_sales(scratch_file(file).source());
  REQUIRE(survey.products.size() == 2);
  CHECK(survey.products[0].name == "rye");
  CHECK(survey.products[0].price == 4.5);
}

TEST_CASE("unlisted items are left out, and a note names the largest first") {
  const planner::sales_history history = read_demand(
      sale_header + "2024-01-01,bag,2\n2024-01-01,rye,1\n2024-01-01,gift card,9\n2024-01-02,bag,3\n");
  CHECK(demand_of(history) == days{{1, 0}, {0, 0}});
  CHECK_THAT(notes_of(history), contains("2 items") && contains("\"gift card\" (9) and \"bag\" (5)"));
}

TEST_CASE("a near-namesake is an error beside a product without rows, and a warning beside one with rows") {
  const std::string file = sale_header + "2024-01-01,bun,1\n2024-01-01,";
  for (const char* const name : {"rye loaves", "rey loaf", "Loaf (rye)", "rye loaf 500 g"}) {
    CHECK_REFUSED(read_demand(file + name + ",2\n", {"rye loaf", "bun"}), "did you mean \"rye loaf\"?");
  }
  CHECK(demand_of(read_demand(file + "item 17,2\n", {"item 18", "bun"})) == days{{0, 1}});
  CHECK_THAT(warnings_of(read_demand(file + "rye loaf,2\n2024-01-02,rye loafs,3\n", {"rye loaf", "bun"})),
             contains("\"rye loafs\" beside \"rye loaf\""));
  CHECK_REFUSED(read_demand(sale_header + "2024-01-01,1017,2\n"), "--map product=");
}

TEST_CASE("refunds are netted within their day, and a day below 0 is 0") {
  const planner::sales_history history = read_demand(
      sale_header + "2024-01-01,rye,3\n2024-01-01,rye,-1\n2024-01-02,rye,(2)\n2024-01-03,rye,4\n", {"rye"});
  CHECK(demand_of(history) == days{{2}, {0}, {4}});
  CHECK_THAT(notes_of(history), contains("netted 2 refunds") && contains("in 1 case, a product's refunds"));
  CHECK(demand_of(read_demand("date,item,items sold,items refunded\n2024-01-01,rye,5,-2\n", {"rye"})) ==
        days{{3}});
}

TEST_CASE("a void is told by a flag or a status, and counted") {
  const std::string file = "date,item,qty,gone\n2024-01-01,rye,3,0\n2024-01-01,bun,2,1\n2024-01-01,bun,1,\n";
  CHECK(demand_of(read_mapped(file, {{"void", "gone"}})) == days{{3, 1}});
  CHECK_THAT(notes_of(read_mapped(file, {{"void", "gone"}})), contains("left out 1 voided or cancelled row"));
  const std::string odd = "date,item,qty,void\n2024-01-01,rye,3,perhaps\n";
  CHECK_REFUSED(read_demand(odd), "--map void=");
  CHECK(demand_of(read_mapped(odd, {{"void", ""}})) == days{{3, 0}});
  CHECK_REFUSED(read_demand("date,item,qty,status\n2024-01-01,rye,3,Canceled\n"), "every row is voided");
}

TEST_CASE("a column in doubt is an error that shows the --map, which then settles it") {
  const std::string file = "date,item,n,price\n2024-01-01,rye,2,4.50\n";
  CHECK_REFUSED(read_demand(file), "--map quantity=n");
  CHECK(demand_of(read_mapped(file, {{"quantity", "n"}})) == days{{2, 0}});
  CHECK(demand_of(read_mapped(file, {{"quantity", ""}})) == days{{1, 0}});
  CHECK_REFUSED(read_mapped(file, {{"quantity", "m"}}), "names the column \"m\"");
  CHECK_REFUSED(read_mapped(file, {{"quantiy", "n"}}), "did you mean \"quantity\"?");
  CHECK_REFUSED(read_demand("Paid,Sent,item,qty\n2024-01-01,2024-01-02,rye,1\n"), "--map date=HEADING");
  CHECK_REFUSED(read_demand("date,time,item,amount\n2024-01-01,09:00,rye,4.50\n"),
                "looks like an amount of money");
  CHECK_REFUSED(read_one("date,receipt no\n2024-01-01,501\n2024-01-01,502\n"), "expected a column of units");
  CHECK_REFUSED(read_one("date,what,n\n2024-01-01,rye,1\n2024-01-01,bun,2\n2024-01-01,pie,2\n"),
                "--map product=what");
  CHECK_REFUSED(read_one("date,Till[Name],qty\n2024-01-01,rye,1\n2024-01-01,rye,2\n"),
                "--map product=\"Till[Name]\"");
  CHECK_REFUSED(read_one("date,unit price\n2024-01-01,4\n"), "is an amount of money");
}

TEST_CASE("variants are added up, unless two columns make the name") {
  const std::string file = "date,item,variant,qty\n2024-01-01,rye,small,1\n2024-01-01,rye,large,2\n";
  CHECK(demand_of(read_demand(file, {"rye"})) == days{{3}});
  CHECK(demand_of(read_demand(file, {"rye large", "rye/small"}, {},
                              {.map = {{"product", "item"}, {"product", "variant"}}})) == days{{2, 1}});
}

TEST_CASE("shops are added up with a note, chosen, or kept apart by the products' names") {
  const std::string file =
      "date,store,item,qty\n2024-01-01,North,rye,1\n2024-01-01,South,rye,2\n2024-01-02,south,rye,4\n";
  CHECK(demand_of(read_demand(file, {"rye"})) == days{{3}, {4}});
  CHECK_THAT(notes_of(read_demand(file, {"rye"})), contains("added up 2 shops"));
  CHECK(demand_of(read_demand(file, {"rye"}, {}, {.shop = "north"})) == days{{1}});
  CHECK(demand_of(read_demand(file, {"South/rye", "North/rye"})) == days{{2, 1}, {4, 0}});
  CHECK(demand_of(read_demand("date,shop,rye\n2024-01-01,A,1\n2024-01-01,B,2\n2024-01-01,Total,3\n",
                              {"rye"})) == days{{3}});
  CHECK_REFUSED(read_demand(file, {"rye"}, {}, {.shop = "Nort"}), "did you mean \"North\"?");
  CHECK_REFUSED(read_demand(sale_header + "2024-01-01,rye,1\n", {"rye"}, {}, {.shop = "North"}),
                "--map shop=");
  const planner::sales_survey survey = planner::survey_sales(scratch_file(file).source(), {}, {}, true);
  CHECK(survey.products.at(1).name == "South/rye");
  CHECK(survey.products.at(1).shop == "South");
}

TEST_CASE("a pivot table is read without its totals, and its empty cells are 0") {
  const char* const file = GENERATE(
      "Sum of Qty,Column Labels,,\nRow Labels,13/01/2024,14/01/2024,Grand Total\nrye,1,2,3\nbun,,4,4\nGrand "
      "Total,1,6,7\n",
      "Sum of Qty,Column Labels,,\nRow Labels,rye,bun,Grand Total\n13/01/2024,1,,1\n14/01/2024,2,4,6\nGrand "
      "Total,3,4,7\n",
      "shop,item,2024-01-13,2024-01-14,Total\nA,rye,1,1,2\n,bun,,4,4\nA Total,,1,5,6\nB,rye,,1,1\nB "
      "Total,,,1,1\n",
      "id,item_id,d_1,d_2\na,rye,1,2\nb,bun,0,4\nTotal,,1,6\n", "item,Mon,Tue\nrye,1,2\nbun,0,4\n");
  CAPTURE(file);
  CHECK(demand_of(read_demand(file)) == days{{1, 0}, {2, 4}});
  CHECK(planner::survey_sales(scratch_file(file).source()).history.demand.sum() == 7);
}

TEST_CASE("an empty line may follow a header of days") {
  CHECK(demand_of(read_demand("item,2024-01-01,2024-01-02,2024-01-03\n\nrye,1,2,3\nbun,4,5,6\n")) ==
        days{{1, 4}, {2, 5}, {3, 6}});
}

TEST_CASE("names are told apart whatever their length and wherever they differ") {
  texts products;
  std::string file = sale_header;
  days expected(1);
  for (std::size_t length = 1; length <= 20; ++length) {
    for (std::size_t at = 0; at <= length; ++at) {
      products.push_back(std::string(length + 1, 'a').replace(at, 1, "b").substr(0, length));
      file += "2024-01-01," + products.back() + ',' + std::to_string(products.size()) + '\n';
      expected[0].push_back(static_cast<double>(products.size()));
    }
  }
  CHECK(demand_of(read_demand(file, products)) == expected);
}

TEST_CASE("a forecast is never read as past sales") {
  const char* const file =
      GENERATE("ds,trend,yhat_lower,yhat_upper,yhat\n2024-01-01,5,3,7,5\n", "ds,yhat\n2024-01-01,5\n",
               "unique_id,ds,ETS,ETS-lo-80,ETS-hi-80\nrye,2024-01-01,5,3,7\n",
               "item_id,timestamp,mean,0.1,0.5,0.9\nrye,2024-01-01,5,3,5,7\n");
  CAPTURE(file);
  CHECK_REFUSED(read_demand(file), "holds a forecast");
  CHECK_REFUSED(read_one(file), "holds a forecast");
  CHECK_REFUSED(read_one(file, "yhat"), "holds a forecast");
  CHECK_REFUSED(planner::survey_sales(scratch_file(file).source()), "holds a forecast");
}

TEST_CASE("sales may stand beside a forecast, or be named as quantiles are") {
  CHECK(demand_of(read_demand("date,product,quantity,yhat\n2024-01-01,rye,2,9\n", {"rye"})) == days{{2}});
  CHECK(demand_of(read_demand("date,P10,P50,P90\n2024-01-01,1,2,3\n", {"P10", "P50", "P90"})) ==
        days{{1, 2, 3}});
}

}  // namespace
}  // namespace input_test
