#include "input/reading.hpp"
#include "input/workbook_bytes.hpp"

namespace input_test {
namespace {

/// Written by LibreOffice: see make_workbooks.py beside them.
planner::source saved_workbook(const std::string& date_system = "1900") {
  return file_at(NEWSVENDOR_SOURCE_DIR "/tests/input/workbooks/shop-" + date_system + ".xlsx");
}

const std::string rye_heading = R"(<row><c t="s"><v>0</v></c></row>)";

TEST_CASE("one workbook holds a whole shop, in either date system") {
  const planner::source book = saved_workbook(GENERATE("1900", "1904"));
  const planner::loaded_shop shop = planner::read_shop(
      {.demand = book, .products = book, .limits = book, .suppliers = book}, by_date, {.sheet = "sales"});
  CHECK(shop.assortment.names == texts{"rye", "crème; brûlée"});
  CHECK(dates_of(shop.history) == texts{"2024-02-28", "2024-02-29", "2024-03-01"});
  CHECK(demand_of(shop.history) == days{{3, 1.125}, {1250, 2}, {7, 4}});
  CHECK(shop.assortment.products[0].cost == 1.875);  // It is shown as 1.88.
  CHECK(shop.assortment.products[0].yield == 0.95);
  CHECK(shop.assortment.limits.at(0).uses.at(0).amount == 1.125);
  CHECK(shop.assortment.suppliers.at(0).delivery_fee == 7.5);
  CHECK_THAT(notes_of(shop), !contains("1900 date system"));
}

TEST_CASE("a workbook's numbers do not depend on the flags for text") {
  const planner::read_options flags{
      .decimal = planner::decimal_mark::comma, .encoding = "cp932", .sheet = "Sales"};
  CHECK(demand_of(planner::read_one_history(saved_workbook(), "crème; brûlée", {}, flags)) ==
        days{{1.125}, {2}, {4}});
}

TEST_CASE("the sheet of sales is told from a price list by its dates") {
  CHECK(demand_of(planner::read_one_history(saved_workbook(), "rye")) == days{{3}, {1250}, {7}});
  CHECK_REFUSED(planner::read_one_history(saved_workbook(), "rye", {}, {.sheet = "Sails"}),
                "did you mean \"Sales\"");
}

TEST_CASE("cells are read as other programs store them") {
  const std::string rows =
      R"(<x:row r="2"><x:c r="B2" t="inlineStr"><x:is><x:t>date</x:t></x:is></x:c><x:c t="s"><x:v>1</x:v></x:c></x:row>)"
      R"(<row r="5" hidden="1"><c r="B5" s="1"><v>45322</v></c><c r="C5"><v>1.5E1</v></c></row>)"
      R"(<row><c r="B6" t="d"><v>2024-02-01T00:00:00</v></c><c t="str"><f>A1</f><v>4</v></c></row>)";
  const planner::sales_history history = read_demand(zipped(parts_with(rows)), {"crème"}, by_date);
  CHECK(dates_of(history) == texts{"2024-01-31", "2024-02-01"});
  CHECK(demand_of(history) == days{{15}, {4}});
  CHECK_THAT(notes_of(history), contains("1 row that the sheet hides"));
}

TEST_CASE("a cell without a usable value is an error at its row") {
  const auto [cell, cause] = GENERATE(table<std::string, std::string>(
      {{R"(<c t="e"><v>#DIV/0!</v></c>)", "line 7, column 1 (\"rye\"): found \"#DIV/0!\""},
       {"<c><f>1+1</f></c>", "a formula without its result"},
       {R"(<c t="s"><v>9</v></c>)", "no shared string \"9\""},
       {R"(<c r="B7"><v>1</v></c><c r="A7"><v>1</v></c>)", "out of order in row 7"},
       {"<c><v>1</c>", "is not XML"}}));
  CHECK_REFUSED(read_demand(zipped(parts_with(rye_heading + "<row><c><v>1</v></c></row><row r=\"7\">" + cell +
                                              "</row>")),
                            {"rye"}),
                cause);
}

TEST_CASE("a workbook that is cut short, or an archive that is none, is refused") {
  const std::string whole = bytes_of(saved_workbook().name);
  CHECK_REFUSED(read_one(whole.substr(0, whole.size() / 2)), "damaged");
  CHECK_REFUSED(read_one(zipped({{"sales.csv", "rye\n1\n"}})), "a zip archive without a worksheet");
  workbook_parts parts = parts_with(rye_heading);
  parts["xl/one.xml"].insert(0, "<!DOCTYPE worksheet>");
  CHECK_REFUSED(read_one(zipped(parts)), "declares a document type");
}

TEST_CASE("a workbook is read up to its unpacked size, which counts each use of a shared string") {
  std::string rows = rye_heading;
  for (int day = 0; day < 2000; ++day) {
    rows += "<row><c><v>12</v></c></row>";
  }
  const std::string bytes = zipped(parts_with(rows));
  CHECK(read_one(bytes, "", {.limits = {.unpacked_bytes = 60'000}}).demand.sum() == 24'000);
  CHECK_REFUSED(read_one(bytes, "", {.limits = {.unpacked_bytes = 50'000}}), "limit of 50000 bytes");

  workbook_parts parts = parts_with(rye_heading + rye_heading + rye_heading);
  parts["xl/sharedStrings.xml"] = "<sst><si><t>" + std::string(20'000, 'x') + "</t></si></sst>";
  CHECK_REFUSED(read_one(zipped(parts), "", {.limits = {.unpacked_bytes = 50'000}}), "limit of 50000 bytes");
}

/// A sheet from rows of cells between commas, in which "=0" is a formula with the result 0.
workbook_parts sheet_of(const texts& rows, const texts& merges = {}) {
  std::string xml;
  for (const std::string& row : rows) {
    xml += "<row>";
    for (const std::string_view cell : planner::split(row, ',')) {
      xml += cell.empty()                   ? "<c/>"
             : cell == "=0"                 ? "<c><f>1-1</f><v>0</v></c>"
             : planner::is_all_digits(cell) ? "<c><v>" + std::string(cell) + "</v></c>"
                                            : "<c t=\"str\"><v>" + std::string(cell) + "</v></c>";
    }
    xml += "</row>";
  }
  workbook_parts parts = parts_with(xml);
  std::string& sheet = parts["xl/one.xml"];
  for (const std::string& range : merges) {
    sheet.insert(sheet.rfind('<'), "<mergeCells><mergeCell ref=\"" + range + "\"/></mergeCells>");
  }
  return parts;
}

/// A workbook with a sheet of each name.
std::string book_of(const std::map<std::string, texts>& sheets) {
  workbook_parts parts;
  std::string list;
  std::string links;
  for (const auto& [name, rows] : sheets) {
    const std::string id = std::to_string(parts.size());
    parts["xl/" + id + ".xml"] = sheet_of(rows)["xl/one.xml"];
    list += "<sheet name=\"" + name + "\" r:id=\"" + id + "\"/>";
    links += "<Relationship Id=\"" + id + "\" Type=\"x/worksheet\" Target=\"" + id + ".xml\"/>";
  }
  parts["xl/workbook.xml"] = "<workbook><sheets>" + list + "</sheets></workbook>";
  parts["xl/_rels/workbook.xml.rels"] = "<Relationships>" + links + "</Relationships>";
  return zipped(parts);
}

TEST_CASE("sheets of one shape are read together, and none is chosen among others") {
  const texts january{"date,item,qty", "2025-01-31,rye,9"};
  CHECK(demand_of(read_one(book_of({{"Jan", january},
                                    {"Feb", {"date,item,qty", "2025-02-01,rye,3"}},
                                    {"Menu", {"item,price", "rye,4"}}}))) == days{{9}, {3}});
  CHECK(demand_of(read_one(book_of({{"2025-01-30", {"item,qty", "rye,1"}},
                                    {"2025-01-31", {"item,qty", "rye,2"}}}))) == days{{1}, {2}});
  CHECK_REFUSED(read_one(book_of({{"Jan", january}, {"Waste", {"date,item,qty", "2025-01-31,rye,2"}}})),
                "--sheet NAME");
  CHECK_REFUSED(read_one(book_of({{"Jan", january}, {"Till", {"date,rye", "2025-02-01,2"}}})),
                "choose one with --sheet NAME");
}

TEST_CASE("merged names, dates and prices hold their value, and titles, totals and quantities count once") {
  const workbook_parts sales = sheet_of({"Sales", "", "date,product,quantity", ",,pcs", "2025-03-10,rye,3",
                                         ",,4", ",bun,5", "2025-03-11,,6", "Total,,18"},
                                        {"A1:C2", "A3:A4", "B3:B4", "A5:A7", "B5:B6", "B7:B8", "A9:B9"});
  CHECK(demand_of(read_demand(zipped(sales), {"rye", "bun"}, by_date)) == days{{7, 5}, {0, 6}});
  const workbook_parts shop =
      sheet_of({"product,price,cost,salvage,stock", "rye,5,2,1,8", "bun,,3,,", "pie,7,4,,"},
               {"B2:B3", "D2:D3", "E2:E3"});
  const auto products =
      planner::read_shop({.products = scratch_file(zipped(shop)).source()}).assortment.products;
  CHECK(std::vector{products[1].price, products[1].salvage, products[1].on_hand, products[2].salvage} ==
        std::vector<double>{5, 1, 0, 0});
}

TEST_CASE("a formula's 0 is refused only if it was never calculated, and is needed") {
  const auto read_stock = [](const std::string& heading, const std::string& calculation,
                             const std::string& link = "") {
    workbook_parts parts = sheet_of({"product,price,cost," + heading, "rye,5,2,=0"});
    parts["xl/workbook.xml"].insert(parts["xl/workbook.xml"].rfind('<'), calculation);
    parts["xl/_rels/workbook.xml.rels"].insert(parts["xl/_rels/workbook.xml.rels"].rfind('<'), link);
    return read_shop(zipped(parts)).assortment.products[0].on_hand;
  };
  const std::string asked_for = R"(<calcPr fullCalcOnLoad="1"/>)";
  CHECK_REFUSED(read_stock("stock", asked_for), "a formula without its result");
  CHECK(read_stock("margin", asked_for) == 0);
  CHECK(read_stock("stock", R"(<calcPr calcId="191029"/>)") == 0);
  CHECK(read_stock("stock", asked_for, R"(<Relationship Id="b" Type="x/calcChain" Target="c.xml"/>)") == 0);
}

TEST_CASE("a workbook that unpacks out of all proportion to its size is refused") {
  const auto [part, before, filler] = GENERATE(table<std::string, std::string, std::string>(
      {{"xl/sharedStrings.xml", "</sst>", "<si/>"}, {"xl/one.xml", "</sheetData>", std::string(16, ' ')}}));
  std::string bloat;
  for (int count = 0; count < 3'000'000; ++count) {
    bloat += filler;
  }
  workbook_parts parts = parts_with(rye_heading);
  parts[part].insert(parts[part].find(before), bloat);
  CHECK_REFUSED(read_one(zipped(parts)), "far more than its size can hold");
}

}  // namespace
}  // namespace input_test
