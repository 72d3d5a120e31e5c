#include <limits>

#include "input/reading.hpp"

namespace input_test {
namespace {

const std::string two_products = "product,price,cost\nrye,5,2\nbun,3,1\n";
const std::string limits_header = "limit,relation,bound,rye,bun\n";

std::vector<double> figures_of(const newsvendor::product& item) {
  return {item.price,     item.cost,      item.salvage,   item.shortage_penalty,
          item.min_order, item.max_order, item.pack_size, item.on_hand};
}

days uses_of(const newsvendor::limit& rule) {
  days uses;
  for (const newsvendor::usage& use : rule.uses) {
    uses.push_back({static_cast<double>(use.product), use.amount});
  }
  return uses;
}

TEST_CASE("each column of the products file fills its own figure, and an empty cell leaves the default") {
  const planner::loaded_shop shop = read_shop(
      "On Hand,pack-size,MAX_ORDER,min order,Shortage Penalty,salvage,Unit Cost (€),Price €,SKU\n"
      "8,7,60,5,4,-1,2,3,Rye\n,,unlimited,,,,1,2,bun\n");
  CHECK(shop.assortment.names == texts{"Rye", "bun"});
  CHECK(figures_of(shop.assortment.products[0]) == std::vector<double>{3, 2, -1, 4, 5, 60, 7, 8});
  CHECK(figures_of(shop.assortment.products[1]) ==
        std::vector<double>{2, 1, 0, 0, 0, std::numeric_limits<double>::infinity(), 0, 0});
  CHECK(shop.notes.empty());
}

TEST_CASE("a synonym that changes the plan is noted") {
  const planner::loaded_shop shop = read_shop("item,price,cost,stock,supplier\nrye,5,2,9,Mill\n");
  CHECK(shop.assortment.products[0].on_hand == 9);
  CHECK_THAT(notes_of(shop), contains("\"stock\" as on_hand") && contains("ignored the column \"supplier\""));
}

TEST_CASE("a mistyped optional column is refused, and an unrelated one is not") {
  const auto read_with = [](const std::string& heading) {
    return read_shop("product,price,cost," + heading + "\nrye,5,2,1\n");
  };
  CHECK_REFUSED(read_with("salvge"),
                "line 1, column 4: found the unknown column \"salvge\"; did you mean \"salvage\"?");
  CHECK_REFUSED(read_with("shortage_penality"), "\"shortage_penalty\"");
  CHECK_REFUSED(read_with("shortage_pen"), "\"shortage_penalty\"");
  CHECK_REFUSED(read_with("penalti"), "\"shortage_penalty\"");
  CHECK_REFUSED(read_with("max_ordr"), "\"max_order\"");
  CHECK_REFUSED(read_with("max_orders"), "\"max_order\"");
  CHECK_REFUSED(read_with("pak_size"), "\"pack_size\"");
  CHECK_REFUSED(read_with("on_hnad"), "\"on_hand\"");
  for (const char* const heading : {"sales", "storage", "on_order", "pack_price", "size", "weight"}) {
    CHECK_THAT(notes_of(read_with(heading)), contains("ignored the column"));
  }
}

TEST_CASE("a unit in a heading is dropped only if that changes no figure") {
  const auto read_under = [](const std::string& headings) {
    return read_shop("product," + headings + "\nrye,5,2,1\n");
  };
  for (const char* const headings :
       {"price,cost,on hand (packs)", "price,cost,max order (packs)", "price,cost,salvage (%)",
        "price,cost,salvage %", "price ($),cost (cents),stock", "price,Cost (per case),stock",
        "price,cost,stock (€)"}) {
    CHECK_REFUSED(read_under(headings), "cannot convert the unit");
  }
  CHECK_REFUSED(read_under("price (per kg),cost (per lb),stock"), "another unit than \"price (per kg)\"");
  CHECK_REFUSED(read_under("price (EUR),cost ($),stock"), "the currency of \"price (EUR)\"");
  for (const char* const headings :
       {"price (€/kg),cost (EUR per kg),stock (kg)", "price ($),cost in USD,stock [pcs]",
        "price (each),cost (per unit),pack size (units per case)"}) {
    CHECK(read_under(headings).assortment.products[0].cost == 2);
  }
}

TEST_CASE("currencies must agree however they are spelled") {
  CHECK_REFUSED(read_shop("product,price,cost\nrye,4 EUR,1 USD\n"), "the currency of \"4 EUR\"");
  CHECK_REFUSED(read_shop("product,price (£),cost\nrye,4,€1\n"), "the currency of \"price (£)\"");
  CHECK(read_shop("product,price,cost\nrye,4 EUR,€1\n").assortment.products[0].cost == 1);
}

TEST_CASE("a wrong products file is refused at the cell that is wrong") {
  CHECK_REFUSED(read_shop("product,prize,cost\nrye,5,2\n"), "expected a column \"price\"");
  CHECK_REFUSED(read_shop("product,price,cost,Price\nrye,5,2,6\n"), "column 4: \"Price\" is repeated");
  CHECK_REFUSED(read_shop(two_products + "RYE,4,1\n"),
                "line 4, column 1 (\"product\"): the product \"RYE\" is repeated from line 2");
  CHECK_REFUSED(read_shop(two_products + "pie,4,\n"),
                "line 4, column 3 (\"cost\"): the cost of \"pie\" is blank");
  CHECK_REFUSED(read_shop(two_products + ",4,1\n"), "expected the name of a product");
  CHECK_REFUSED(read_shop("product,price,cost\npie,1,4\nbun,1,3\n"),
                "line 2, column 2 (\"price\"): the price of \"pie\" is 1, but must be above the cost, 4");
  CHECK_REFUSED(read_shop("product,price,cost\n"), "at least one product");
}

TEST_CASE("prices are checked only once the decimal mark is settled") {
  const planner::loaded_shop shop = read_shop("product;price;cost\nrye;1.200;900\nbun;2,5;1\n");
  CHECK(shop.assortment.products[0].price == 1200);
  CHECK(shop.separator == ';');
  CHECK(shop.decimal == planner::decimal_mark::comma);
}

TEST_CASE("a last row called Total is a product unless its figures are totals") {
  CHECK(read_shop(two_products + "Total,8,3\n").assortment.names == texts{"rye", "bun"});
  CHECK(read_shop(two_products + "Total,,\n").assortment.names == texts{"rye", "bun"});
  CHECK(read_shop(two_products + "Total,4,3\n", "", "rye,bun,total\n1,2,3\n").assortment.names.size() == 3);
}

TEST_CASE("a limit's uses follow the products file's order, and an empty or absent one is 0") {
  const planner::loaded_shop shop =
      read_shop(two_products, "Bun,RHS,note,Constraint,rye,Sense\n2,10,hot,oven,-1.5,<=\n,4,,total,1,>=\n");
  REQUIRE(shop.assortment.limits.size() == 2);
  CHECK(shop.assortment.limits[0].name == "oven");
  CHECK(shop.assortment.limits[0].bound == 10);
  CHECK(uses_of(shop.assortment.limits[0]) == days{{0, -1.5}, {1, 2}});
  CHECK(uses_of(shop.assortment.limits[1]) == days{{0, 1}});
  CHECK_THAT(notes_of(read_shop(two_products, "resource,relation,limit,rye\noven,<=,9,1\n")),
             contains("no column for \"bun\""));
}

TEST_CASE("a relation is read as it is typed") {
  const auto check_all = [](const texts& spellings, newsvendor::relation expected) {
    for (const std::string& spelling : spellings) {
      CAPTURE(spelling);
      CHECK(read_shop(two_products, limits_header + "oven," + spelling + ",9,1,1\n")
                .assortment.limits.at(0)
                .relation == expected);
    }
  };
  check_all({"<=", "≤", "=<", "< =", "＜＝", "<", "At most", "max.", "LE"}, newsvendor::relation::at_most);
  check_all({">=", "≥", "=>", ">", "at_least", "min"}, newsvendor::relation::at_least);
  check_all({"=", "==", "'=", "exactly"}, newsvendor::relation::equal);
  CHECK_REFUSED(read_shop(two_products, limits_header + "oven,<>,9,1,1\n"),
                "column 2 (\"relation\"): found \"<>\"");
}

TEST_CASE("a wrong limits file is refused at the cell that is wrong") {
  CHECK_REFUSED(read_shop(two_products, "limit,relation,bound,ryee\noven,<=,9,1\n"), "did you mean \"rye\"?");
  CHECK_REFUSED(read_shop(two_products, "limit,relation,bound,rye,Rye\noven,<=,9,1,1\n"), "repeated");
  CHECK_REFUSED(read_shop(two_products, limits_header + "oven,<=,9,1,1\noven,>=,1,1,1\n"),
                "repeated from line 2");
  CHECK_REFUSED(read_shop(two_products, limits_header + "oven,<=,,1,1\n"),
                "column 3 (\"bound\"): found nothing");
  CHECK_REFUSED(read_shop(two_products, limits_header + "oven,<=,9,x,1\n"),
                "column 4 (\"rye\"): found \"x\"");
}

TEST_CASE("a limits file may end in totals, or hold no limit") {
  CHECK(read_shop(two_products, limits_header + "oven,<=,9,1,1\nTotal,,9,1,1\n").assortment.limits.size() ==
        1);
  CHECK_THAT(notes_of(read_shop(two_products, limits_header)), contains("no limits"));
}

TEST_CASE("products may bear the names of a limits file's columns") {
  const planner::loaded_shop shop =
      read_shop("product,price,cost\nbound,2,1\nname,2,1\n",
                "limit,relation,bound,name,bound\noven,<=,9,2,1\n", "bound,name\n1,2\n");
  CHECK(shop.assortment.limits.at(0).bound == 9);
  CHECK(uses_of(shop.assortment.limits.at(0)) == days{{0, 1}, {1, 2}});
}

TEST_CASE("a loss leader keeps its true figures, with a warning") {
  const planner::loaded_shop shop =
      read_shop("product,price,cost\nrye,5,2\nbun," + std::string(GENERATE("0", "1", "1.1")) + ",1.1\n");
  CHECK(shop.assortment.products[1].cost == 1.1);
  CHECK_THAT(shop.warnings.at(0), contains("\"bun\" is priced at or below cost"));
  CHECK_THAT(read_shop("product,price,cost,penalty\nrye,1,2,9\n").warnings.at(0), contains("swapped"));
  CHECK_REFUSED(read_shop("product,price,cost,salvage\nrye,5,2,0\nbun,1,3,2\n"),
                "must be at least the salvage");
}

TEST_CASE("rows of totals are left out of every file, wherever they stand") {
  CHECK(read_shop(two_products + "Bread total,8,3\npie,9,4\nSweet total,9,4\nTotal,17,7\nAverage,5.67,2.33\n",
                  "", "rye,bun,pie\n1,2,3\n")
            .assortment.names == texts{"rye", "bun", "pie"});
  const scratch_file suppliers("supplier,fee\nMill,5\nTotal,5\n");
  const auto count_suppliers = [&](const std::string& name) {
    return planner::read_shop(
               {.products = scratch_file("product,price,cost,supplier\nrye,5,2," + name).source(),
                .suppliers = suppliers.source()})
        .assortment.suppliers.size();
  };
  CHECK(count_suppliers("Mill") == 1);
  CHECK(count_suppliers("Total") == 2);
  texts notes;
  CHECK(planner::read_orders(scratch_file("no,product,order\n1,rye,4\n,Mill total,4\nSum,,4\n").source(),
                             {"rye"}, {}, notes)[0] == 4);
}

TEST_CASE("a shop is read as a frame holds it") {
  const planner::loaded_shop shop =
      read_shop(std::string(GENERATE("", "id")) +
                    ",price,cost,yield_,max_order,chilled\nrye,5,2,0.9,inf,False\nbun,3,1,1.0,7.0,True\n",
                ",limit,relation,bound,use\n0,fridge,,,chilled\n1,fridge,at_most,9,2\n");
  CHECK(shop.assortment.names == texts{"rye", "bun"});
  CHECK(shop.assortment.products[0].yield == 0.9);
  CHECK(shop.assortment.limits.at(0).bound == 9);
  CHECK(uses_of(shop.assortment.limits.at(0)) == days{{1, 1}, {0, 2}, {1, 2}});
  CHECK(uses_of(read_shop(two_products, ",limit,relation,bound,rye,bun,pie\n1,oven,<=,9,yes,no,0\n")
                    .assortment.limits.at(0)) == days{{0, 1}});
  CHECK_REFUSED(read_shop(two_products, "limit,relation,bound,use\noven,<=,,1\n"), "line 2, column 3");
}

}  // namespace
}  // namespace input_test
