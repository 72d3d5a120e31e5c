#include <map>

#include "input/reading.hpp"
#include "support/shared_files.hpp"

// The shared specimens of files that are easily misread, with the answers that come with them.

namespace input_test {
namespace {

using totals = std::map<std::string, double>;

planner::sales_survey survey_case(const texts& files, const planner::read_options& options = {}) {
  planner::source_list sources;
  for (const std::string& file : files) {
    sources.push_back(file_at(support::shared_folder() / "cases/reading" / file));
  }
  return planner::survey_sales(sources, {}, options);
}

totals totals_of(const planner::sales_survey& survey) {
  totals found;
  for (const planner::product_survey& product : survey.products) {
    found[product.name] = product.total;
  }
  return found;
}

TEST_CASE("each specimen gives the totals that it was made from", "[shared]") {
  const auto [files, expected] = GENERATE(table<texts, totals>({
      {{"hint-takes-leftovers/sales.csv"}, {{"Lentil stew", 275}, {"Noodles", 175}}},
      {{"hint-takes-price-list/book.xlsx"}, {{"Quiche", 30}, {"Tart", 20}}},
      {{"receipts-with-counts/sales.csv"}, {{"Tea", 9}, {"Scone", 4}}},
      {{"basket-in-one-cell/sales.csv"}, {{"donat", 4}, {"bolu", 4}, {"risol", 3}}},
      {{"shopify-analytics/shopify_at_time.csv"}, {{"rye", 21}, {"bun", 14}}},
      {{"shopify-analytics/shopify_at_time_sku.csv"}, {{"rye", 21}, {"bun", 14}}},
      {{"other-numbers-as-products/sales.csv"}, {{"Tartes", 135}}},
      {{"dash-splits-product/sales.csv"}, {{"Tart (small) - Lemon", 96}}},
      {{"refund-under-another-name/sales.csv"}, {{"Bun", 10}}},
      {{"clover-weighed/clover_weight.csv"}, {{"rye", 21}, {"bun", 14}, {"salad", 1.75}}},
      {{"clover-weighed/clover_unitqty.csv"}, {{"rye", 21}, {"bun", 14}}},
      {{"na-quantity/sales.csv"}, {{"Soup", 113}}},
      {{"footer-total-quantity/sales.xlsx"}, {{"Rye", 20}, {"Bun", 45}}},
      {{"one-report-a-day/day1.csv", "one-report-a-day/day2.csv", "one-report-a-day/day3.csv"},
       {{"Scone", 33}, {"Tart", 15}}},
      {{"monthly-sheets/m.xlsx"}, {{"Rye", 12}}},
      {{"xlsx-two-header-pivot/pd_pivot2.xlsx"}, {{"bun", 14}, {"rye", 21}}},
      {{"split-day/a.csv", "split-day/b.csv"}, {{"Rye", 8}}},
  }));
  INFO(files.front());
  CHECK(totals_of(survey_case(files)) == expected);
}

TEST_CASE("the specimens whose answer is more than a total are read as they are meant", "[shared]") {
  CHECK_REFUSED(survey_case({"hint-takes-money/sales.csv"}), "is an amount of money");
  CHECK_REFUSED(survey_case({"money-summary-as-products/sales.csv"}), "is an amount of money");
  CHECK(survey_case({"hint-takes-order-number/sales.csv"}).products.size() == 8);
  CHECK(totals_of(survey_case({"mapped-quantity-dropped/sales.csv"}, option("--map", "quantity=Sales"))) ==
        totals{{"Sales", 135}});
  CHECK_THAT(notes_of(survey_case({"sizes-added-up/sales.csv"}).history),
             contains("--map product=Item --map product=Size"));
  CHECK(survey_case({"mixed-units/sales.csv"}).history.demand(1, 0) == 35);
  CHECK(survey_case({"stale-price/sales.csv"}).products.at(0).price == 5);
  CHECK(survey_case({"xlsx-two-header-pivot/pd_pivot2.xlsx"}).history.dates.size() == 7);
  const planner::sales_survey korean =
      survey_case({"korean-encoding-hint/sales.csv"}, option("--encoding", "cp949"));
  CHECK(korean.products.at(0).total == 60);
  CHECK(korean.products.at(1).total == 100);
}

}  // namespace
}  // namespace input_test
