#include "input/reading.hpp"

// Exports whose headings are known only in part: each reads rightly, or its message shows what to do.

namespace input_test {
namespace {

planner::sales_survey survey_of(std::string_view text) {
  return planner::survey_sales(scratch_file(text).source());
}

TEST_CASE("voids and refunds are told under other headings and in other languages") {
  // Each has 3 rye and 1 bun.
  const char* const file = GENERATE(
      "Date,Item,Qty,Item Voided\n2025-03-13,rye,3,N\n2025-03-13,bun,1,N\n2025-03-13,bun,5,Y\n",
      "Date,Item,Qty,Void Reason\n2025-03-13,rye,3,None\n2025-03-13,bun,1,\n2025-03-13,bun,5,Not wanted\n",
      "Date,Item,Qty,Void Qty\n2025-03-13,rye,3,1\n2025-03-13,bun,1,0\n",
      "Date,Item,Qty,Result\n2025-03-13,rye,3,OK\n2025-03-13,bun,1,OK\n2025-03-13,bun,5,VOID\n",
      "Date,Item,Qty,Action\n2025-03-13,rye,4,Sale\n2025-03-13,bun,1,Sale\n2025-03-13,rye,1,Return\n",
      "Date,Item,Qty,Type\n2025-03-13,rye,3,Sale\n2025-03-13,bun,1,Sale\n2025-03-13,bun,5,Waste\n",
      "Date,Item,Qty,Type\n2025-03-13,rye,3,Return ticket\n2025-03-13,bun,1,Waste bags\n",
      "Date,Time,Item,Qty,Total\n2025-03-13,08:00,rye,4,18.00\n2025-03-13,08:00,bun,1,1.00\n"
      "2025-03-13,09:00,rye,1,-4.50\n",
      "Datum;Omschrijving;Aantal;Geannuleerd\n13-03-2025;rye;3;Nee\n13-03-2025;bun;1;Nee\n13-03-2025;bun;5;"
      "Ja\n",
      "Fecha,Tipo,Cantidad,Descripción\n13/03/2025,Venta,4,rye\n13/03/2025,Venta,1,bun\n"
      "13/03/2025,Reembolso,1,rye\n",
      "取引日時,取消区分,商品名,数量\n2025/03/13 08:00,0,rye,3\n2025/03/13 08:05,0,bun,1\n2025/03/13 "
      "08:09,1,bun,5\n");
  CAPTURE(file);
  CHECK(demand_of(read_demand(file)) == days{{3, 1}});
  CHECK(demand_of(survey_of(file).history) == days{{3, 1}});
}

TEST_CASE("a status that is not understood, or only might be one, counts as a sale and says so") {
  const planner::sales_history coded =
      read_demand("date,item,qty,status\n2025-03-13,rye,3,S\n2025-03-13,bun,1,V\n");
  CHECK(demand_of(coded) == days{{3, 1}});
  CHECK_THAT(notes_of(coded), contains("\"S\" and \"V\" under \"status\" as sales"));
  const planner::sales_history remark = read_demand("date,item,qty,match\n2025-03-13,rye,3,cancelled\n");
  CHECK(demand_of(remark) == days{{3, 0}});
  CHECK_THAT(warnings_of(remark), contains("--map status=match"));
}

TEST_CASE("an order's status holds for its further rows, and a refund that may count twice gets a warning") {
  CHECK(demand_of(read_demand("order id,date,status,item,qty\n1,2025-03-13,cancelled,rye,5\n,,,bun,5\n"
                              "2,2025-03-13,completed,rye,1\n,,,bun,1\n,,,bun,1\n")) == days{{1, 2}});
  CHECK_THAT(
      warnings_of(read_demand("date,item,qty,status\n2025-03-13,rye,5,Refunded\n2025-03-13,rye,-5,Refund\n")),
      contains("taken off twice"));
}

TEST_CASE("the likeliest column of units is the one that a message shows") {
  CHECK_REFUSED(read_demand("date,Pedido,item,Zz\n2025-03-13,1041,rye,3\n"), "--map quantity=Zz");
  CHECK(demand_of(read_demand("date,Pedido,item,Pz\n2025-03-13,1041,rye,3\n")) == days{{3, 0}});
  for (const std::string heading : {"#", "Number", "Total"}) {
    CHECK_REFUSED(read_demand("date,item," + heading + "\n2025-03-13,rye,3\n2025-03-14,rye,3\n"),
                  "if \"" + heading + "\" (3) is it");
  }
  CHECK(demand_of(read_demand("date,item,#,Tax Amount\n2025-03-13,rye,7,0.30\n2025-03-13,rye,8,0.30\n")) ==
        days{{2, 0}});
  CHECK(demand_of(read_demand("date,item,Units,Count\n2025-03-13,rye,each,3\n")) == days{{3, 0}});
  CHECK(demand_of(read_one("date,Loaves per week\n2025-03-13,40\n")) == days{{40}});
  CHECK(demand_of(read_one("date,Loaves total\n2025-03-13,40\n")) == days{{40}});
}

TEST_CASE("money without cents is not taken for demand") {
  CHECK_REFUSED(read_demand("date,time,item,amount\n2025-03-13,08:00,rye,450\n2025-03-13,08:10,bun,120\n"),
                "looks like an amount of money");
  CHECK(demand_of(read_demand("date,item,Sales,Total Qty\n2025-03-13,rye,1350,3\n")) == days{{3, 0}});
  CHECK_THAT(warnings_of(read_demand("date,item,Sales,Qty out\n2025-03-13,rye,1350,3\n")),
             contains("\"Qty out\" (3)"));
  CHECK_REFUSED(read_demand("item,figure,2025-03-13,2025-03-14\nrye,Qty,3,4\nrye,Sales,13,18\n"),
                "different figures");
}

TEST_CASE("a row that lists a whole receipt is not one unit") {
  const std::string file =
      "date,time,description\n2025-03-13,08:00,rye\n2025-03-13,08:05,bun\n2025-03-13,08:09,";
  CHECK_REFUSED(read_demand(file + "2 x rye\n"), "lists what a receipt holds");
  CHECK_REFUSED(read_demand(file + "\"rye, bun\"\n"), "lists what a receipt holds");
  CHECK(demand_of(read_demand(file + "\"rye, sliced\"\n")) == days{{1, 1}});
}

TEST_CASE("a survey does not take the columns of a long file for products") {
  const std::string rows = "\n2025-03-13,1041,rye,3\n2025-03-13,1042,bun,1\n2025-03-13,1043,pie,1\n";
  CHECK(demand_of(survey_of("date,Kuitti,Tuote,Kpl" + rows).history) == days{{3, 1, 1}});
  CHECK_REFUSED(survey_of("date,Kuitti,Termek,Db" + rows), "--map product=Termek");
  CHECK(demand_of(survey_of("date,time,staff,rye,bun\n2025-03-13,08:00,A,3,0\n2025-03-13,08:05,B,0,1\n"
                            "2025-03-13,08:09,C,1,1\n")
                      .history) == days{{4, 2}});
}

TEST_CASE("a survey names products by their descriptions, where only some have a code") {
  const planner::sales_survey survey =
      survey_of("date,description,SKU,quantity\n2025-03-13,rye,R1,3\n2025-03-13,bun,,1\n");
  REQUIRE(survey.products.size() == 2);
  CHECK(survey.products[1].name == "bun");
}

TEST_CASE("a date or a name that is written once holds for its group") {
  const char* const file = GENERATE(
      "Date,Item,Sum of Qty\n2025-03-13,rye,1\n,bun,2\n2025-03-13 "
      "Total,,3\n2025-03-14,rye,3\n,bun,4\n2025-03-15,rye,5\n,bun,6\n"
      "Grand Total,,21\n",
      "Item,Date,Qty\nrye,2025-03-13,1\n,2025-03-14,3\n,2025-03-15,5\nrye "
      "Total,,9\nbun,2025-03-13,2\n,2025-03-14,4\n,2025-03-15,6\n"
      "bun Total,,12\n",
      "Date,Receipt,Item,Qty\n2025-03-13,1,rye,1\n,,bun,2\n2025-03-14,2,rye,3\n,,bun,4\n2025-03-15,3,rye,5\n,"
      ",bun,6\n");
  CAPTURE(file);
  const planner::sales_history history = read_demand(file);
  CHECK(demand_of(history) == days{{1, 2}, {3, 4}, {5, 6}});
  CHECK_THAT(notes_of(history), contains("as the one above it"));
}

TEST_CASE("the margins of other tools' pivot tables are no products") {
  const char* const file =
      GENERATE("item,2025-03-13,2025-03-14,All\nrye,1,3,4\nbun,2,4,6\nAll,3,7,10\n",
               "date,rye,bun,All\n2025-03-13,1,2,3\n2025-03-14,3,4,7\nAll,4,6,10\n",
               "Item,03/13/25,03/14/25,Total Result\nrye,1,3,4\nbun,2,4,6\nTotal Result,3,7,10\n",
               "Zeilenbeschriftungen;rye;bun;Gesamtergebnis\n13.03.2025;1;2;3\n14.03.2025;3;4;7\n",
               "date,store,rye,bun\n2025-03-13,A,1,2\n2025-03-13,All stores,1,2\n2025-03-14,A,3,4\n",
               "date,store,rye,bun\n2025-03-13,All,1,2\n2025-03-14,All,3,4\n");
  CAPTURE(file);
  CHECK(demand_of(survey_of(file).history) == days{{1, 2}, {3, 4}});
}

TEST_CASE("--shop needs no column of shops where the sales name a chain's products") {
  const char* const sales = GENERATE("date,north/rye,south/rye\n2025-03-13,1,2\n",
                                     "date,item,qty\n2025-03-13,north/rye,1\n2025-03-13,south/rye,2\n",
                                     "item,2025-03-13,2025-03-14\nnorth/rye,1,0\nsouth/rye,2,0\n");
  const planner::loaded_shop shop =
      read_shop("shop,product,price,cost\nnorth,rye,5,2\nsouth,rye,5,2\n", "", sales, {.shop = "South"});
  CHECK(demand_of(shop.history).at(0) == std::vector<double>{2});
}

TEST_CASE("files that were joined without a line break between them are named as the cause") {
  CHECK_REFUSED(read_demand("date,item,qty\n2025-03-13,rye,1date,item,qty\n2025-03-14,rye,2\n"),
                "without a last line break");
}

}  // namespace
}  // namespace input_test
