#include "input/reading.hpp"

namespace input_test {
namespace {

const std::string supplied = "product,price,cost,supplier\nrye,5,2,Mill\nbun,2,1,\n";
const std::string chain =
    "shop;product;price;cost;Oven (min);kind\nnorth;rye;5;2;1,5;bread\nnorth;bun;2;1;;Sweet goods\n"
    "south;rye;5;2,5;1,250;bread\nsouth;bun;2;1;0,5;sweet-goods\n";

planner::loaded_shop read_supplied(std::string_view products, std::string_view suppliers) {
  return planner::read_shop(
      {.products = scratch_file(products).source(), .suppliers = scratch_file(suppliers).source()});
}

planner::loaded_shop read_chain(const std::string& limit_rows, const planner::read_options& options = {}) {
  return planner::read_shop(
      {.products = scratch_file(chain).source(),
       .limits = scratch_file("limit,relation,bound,use,where\n" + limit_rows).source()},
      {}, options);
}

/// A row for each limit, and a column for each product.
days usage_of(const planner::loaded_shop& shop) {
  days usage;
  for (const newsvendor::limit& rule : shop.assortment.limits) {
    usage.emplace_back(shop.assortment.products.size());
    for (const newsvendor::usage& use : rule.uses) {
      usage.back().at(use.product) += use.amount;
    }
  }
  return usage;
}

std::vector<double> own_orders(std::string_view text, const texts& products, texts& notes) {
  const Eigen::VectorXd orders = planner::read_orders(scratch_file(text).source(), products, {}, notes);
  return {orders.data(), orders.data() + orders.size()};
}

TEST_CASE("a product's terms are read, with shares as fractions or percentages") {
  const planner::loaded_shop shop = read_shop(
      "product,price,cost,Minimum order quantity,fixed_cost,min_service_level,min fill rate (%),yield\n"
      "rye,5,2,24,3,0.9,95,87.5%\nbun,2,1,,,,,\n");
  const newsvendor::product& rye = shop.assortment.products[0];
  CHECK(std::vector{rye.min_order, rye.min_if_ordered, rye.fixed_cost, rye.min_service_level,
                    rye.min_fill_rate, rye.yield} == std::vector<double>{0, 24, 3, 0.9, 0.95, 0.875});
  CHECK(shop.assortment.products[1].yield == 1);
  CHECK(shop.warnings.empty());
}

TEST_CASE("a bad term is refused with its value and its rule") {
  const auto [heading, cells, cause] = GENERATE(table<std::string, std::string, std::string>(
      {{"min_service_level", "95", "the min_service_level of \"rye\" is 95, but must lie in [0, 1]"},
       {"min_fill_rate", "-0.1", "is -0.1, but must lie in [0, 1]"},
       {"min_fill_rate (%)", "0.9", "a percentage"},
       {"yield", "0", "is 0, but must lie in (0, 1]"},
       {"yield", "120%", "is 1.2, but must lie in (0, 1]"},
       {"yield", "high%", "a share"},
       {"fixed_cost", "-1", "the fixed_cost of \"rye\" is -1"},
       {"MOQ,max_order", "24,20",
        "(\"MOQ\"): the min_if_ordered of \"rye\" is 24, but must be at most max_order"}}));
  CHECK_REFUSED(read_shop("product,price,cost," + heading + "\nrye,5,2," + cells + '\n'), cause);
}

TEST_CASE("a heading that is nearly a term's sets no rule, and gets a warning") {
  const std::string heading = GENERATE("service level", "min_if_orderd", "yeild");
  const planner::loaded_shop shop = read_shop("product,price,cost," + heading + "\nrye,5,2,0.9\n");
  CHECK_THAT(shop.warnings.at(0), contains(heading) && contains("rename it"));
}

TEST_CASE("a blank cost or price says what to fill in") {
  CHECK_REFUSED(read_shop("product,price,cost\r\nrye,5,\r\nbun,2,\r\n"),
                "the cost of \"rye\" is blank; fill in");
  CHECK_REFUSED(read_shop("product,price,cost\r\nrye,5,2\r\nbun,,\r\n"), "the price of \"bun\" is blank");
}

TEST_CASE("negative stock is 0, with a note") {
  const planner::loaded_shop shop = read_shop("product,price,cost,on_hand\nrye,5,2,-3\nbun,2,1,4\n");
  CHECK(shop.assortment.products[0].on_hand == 0);
  CHECK(shop.assortment.products[1].on_hand == 4);
  CHECK_THAT(notes_of(shop), contains("negative stock of \"rye\" as 0"));
}

TEST_CASE("a product that its own rules never let be ordered gets a warning") {
  const auto [rules, is_orderable] = GENERATE(table<std::string, bool>({{"10,,6", false},
                                                                        {"10,,10", true},
                                                                        {"10,11,19", false},
                                                                        {"10,11,20", true},
                                                                        {",,0", false},
                                                                        {"0.1,0.3,0.3", true}}));
  const planner::loaded_shop shop =
      read_shop("product,price,cost,pack_size,moq,max_order\nrye,5,2," + rules + '\n');
  CAPTURE(rules);
  CHECK(shop.warnings.size() == (is_orderable ? 0 : 1));
}

TEST_CASE("a name loses the apostrophe that the planner gave it, and no other") {
  const planner::loaded_shop shop =
      read_shop("product,price,cost\n'007,5,2\n'＝x,2,1\n't brood,2,1\n", "", "007,＝x,'t brood\n1,2,3\n");
  CHECK(shop.assortment.names == texts{"007", "＝x", "'t brood"});
}

TEST_CASE("suppliers' terms are read, and an empty free_from is never reached") {
  const planner::loaded_shop shop =
      read_supplied(supplied, "Vendor;Delivery fee (€);min_value;free_from\nmill;7,50;40;\ndairy;;;150\n");
  const newsvendor::supplier& mill = shop.assortment.suppliers.at(0);
  CHECK(std::vector{mill.delivery_fee, mill.min_value, mill.free_from} ==
        std::vector<double>{7.5, 40, HUGE_VAL});
  CHECK(shop.assortment.suppliers.at(1).free_from == 150);
  CHECK(shop.assortment.supplier_of == texts{"mill", ""});
  CHECK_THAT(notes_of(shop), contains("no product comes from \"dairy\"") && !contains("ignored"));
  CHECK(read_shop(supplied).assortment.supplier_of.empty());
  CHECK_THAT(notes_of(read_shop(supplied)), contains("ignored the column \"supplier\""));
}

TEST_CASE("a supplier's terms may be headed as a price list words them") {
  const planner::loaded_shop shop = read_supplied("product,price,cost,supplier\nrye,5,2,mill\n",
                                                  "Supplier,Minimum order,Fee,Free over\nmill,40,5,90\n");
  CHECK(shop.assortment.suppliers.at(0).min_value == 40);
  CHECK(shop.assortment.suppliers.at(0).free_from == 90);
}

TEST_CASE("a bad suppliers file is refused with the value and the rule") {
  CHECK_REFUSED(read_supplied(supplied, "supplier,delivery_fee\nmills,1\n"),
                "the supplier of \"rye\" is \"Mill\", but must be");
  CHECK_REFUSED(read_supplied(supplied, "supplier,delivery_fee\nmill,-1\n"),
                "of \"mill\" is -1, but must be");
  CHECK_REFUSED(read_supplied(supplied, "supplier,min_value\nmill,1\nMILL,2\n"), "repeated from line 2");
  CHECK_REFUSED(read_supplied(supplied, "supplier,min_value,free_form\nmill,1,2\n"),
                "did you mean \"free_from\"");
  CHECK_REFUSED(read_supplied(supplied, "supplier,phone\nmill,1\n"), "expected a column \"delivery_fee\"");
  CHECK_REFUSED(read_supplied("product,price,cost\nrye,5,2\n", "supplier,min_value\nmill,1\n"),
                "needs a column \"supplier\"");
}

TEST_CASE("a chain's limits select products by where, and rows with one name add up") {
  const planner::loaded_shop shop = read_chain(
      "budget,<=,100,cost,\nshelf,<=,8,1,Shop = South\noven,<=,60,oven,\nsweets,>=,2,1,kind=sweet goods\n"
      "mix,=,0,2,product=rye\nMix,,,-1,shop=north\ncheap,<=,9,price,cost=1\n");
  CHECK(shop.assortment.names == texts{"north/rye", "north/bun", "south/rye", "south/bun"});
  CHECK(shop.shop_of == texts{"north", "north", "south", "south"});
  CHECK(usage_of(shop) ==
        days{{2, 1, 2.5, 1}, {0, 0, 1, 1}, {1.5, 0, 1.25, 0.5}, {0, 1, 0, 1}, {1, -1, 2, 0}, {0, 2, 0, 2}});
  CHECK(shop.notes.empty());
}

TEST_CASE("a limit that selects or uses nothing known is refused") {
  CHECK_REFUSED(read_chain("a,<=,1,1,shop=nort\n"), "did you mean \"north\"");
  CHECK_REFUSED(read_chain("a,<=,1,1,shp=north\n"), "did you mean \"shop\"");
  CHECK_REFUSED(read_chain("a,<=,1,1,north\n"), "COLUMN=VALUE");
  CHECK_REFUSED(read_chain("a,<=,1,1,shop!=north\n"), "COLUMN=VALUE");
  CHECK_REFUSED(read_chain("a,<=,1,,\n"), "a number or a column");
  CHECK_REFUSED(read_chain("a,<=,1,kind,\n"), "line 2, column 6 (\"kind\"): found \"bread\"");
  CHECK_REFUSED(read_chain("a,<=,1,1,\na,<=,2,1,\n"), "the bound that \"a\" has on line 2");
  CHECK_REFUSED(read_chain("a,<=,1,1,\na,>=,1,1,\n"), "the relation that \"a\" has on line 2");
  CHECK_REFUSED(read_chain("a,<=,1,1,\nb,<=,1,1,\n", {.limits = {.uses = 7}}), "limit of 7");
  CHECK_REFUSED(read_shop(supplied, "limit,relation,bound,use,for\na,<=,1,1,product=rye\n"),
                "the heading \"where\"");
}

TEST_CASE("--shop narrows a chain to one shop and the limits that count it") {
  const std::string limits = "n,<=,1,1,shop=north\ns,<=,1,cost,shop=south\nall,<=,9,1,\n";
  const planner::loaded_shop shop = read_chain(limits, {.shop = "South"});
  CHECK(shop.assortment.names == texts{"south/rye", "south/bun"});
  CHECK(usage_of(shop) == days{{2.5, 1}, {1, 1}});
  CHECK_THAT(shop.warnings.at(0), contains("whole bound of \"all\""));
  CHECK_REFUSED(read_chain(limits, {.shop = "east"}), "no product in --shop \"east\"");
}

TEST_CASE("a product is in a shop once, and a shop that only labels products changes no name") {
  CHECK_REFUSED(read_shop("shop,product,price,cost\na,rye,5,2\nA,rye,5,2\n"), "\"A/rye\" is repeated");
  CHECK_REFUSED(read_shop("shop,product,price,cost\na,rye,5,2\n,rye,5,2\n"), "the shop is blank");
  const std::string products = "product,price,cost,store\nrye,5,2,cellar\nbun,2,1,shelf\n";
  CHECK(read_shop(products).assortment.names == texts{"rye", "bun"});
  CHECK(read_shop(products, "", "cellar/rye,shelf/bun\n1,2\n").shop_of == texts{"cellar", "shelf"});
}

TEST_CASE("a shop's own orders are matched by name, and a product without one is 0") {
  texts notes;
  CHECK(own_orders("Item;Qty\nBUN;2,5\nrye;4\nTotal;6,5\n", {"rye", "bun", "tart"}, notes) ==
        std::vector<double>{4, 2.5, 0});
  CHECK_THAT(notes.back(), contains("no order of \"tart\""));
  CHECK(own_orders("shop,product,order\nb,rye,3\na,rye,1\n", {"a/rye", "b/rye"}, notes) ==
        std::vector<double>{1, 3});
  CHECK(own_orders("product,order,packs,value\r\n'007,12,2,9\r\n", {"007"}, notes) ==
        std::vector<double>{12});
  CHECK_REFUSED(own_orders("product,order\nry,1\n", {"rye"}, notes), "did you mean \"rye\"");
  CHECK_REFUSED(own_orders("product,order\nrye,-1\n", {"rye"}, notes), "an order of at least 0");
  CHECK_REFUSED(own_orders("product,order\nrye,1\nRye,2\n", {"rye"}, notes), "repeated from line 2");
  CHECK_REFUSED(own_orders("product,order\n", {"rye"}, notes), "no orders");
}

}  // namespace
}  // namespace input_test
