#include "input/reading.hpp"
#include "planner/input/forecast_file.hpp"
#include "support/shared_files.hpp"

// Specimens of the files beside the sales. Each has a twin among the other tests.

namespace input_test::shop_cases {

planner::source specimen(const std::string& name) {
  return file_at((support::shared_folder() / "cases" / name).string());
}

double median_of(const planner::given_forecast& given, std::size_t product = 0) {
  return quantile(std::get<newsvendor::any_demand>(given.marginals.at(product).demand), 0.5);
}

TEST_CASE("the specimens of products and suppliers are read rightly", "[shared]") {
  const planner::loaded_shop shop =
      planner::read_shop({.products = specimen("planning/loss-leader/products.csv")});
  CHECK(shop.assortment.products.at(1).cost == 1.1);
  CHECK_THAT(shop.warnings.at(0), contains("\"Bun\" is priced at or below cost"));
  CHECK(planner::read_shop({.products = specimen("reading/suppliers-total-row/products.csv"),
                            .suppliers = specimen("reading/suppliers-total-row/suppliers.csv")})
            .assortment.suppliers.size() == 3);
  CHECK_REFUSED(planner::read_shop({.products = specimen("reading/xlsx-formula-zero/products.xlsx")}),
                "a formula without its result");
}

TEST_CASE("the specimens of merged cells and of Korean are read rightly", "[shared]") {
  const planner::sales_history merged =
      planner::read_history(specimen("reading/xlsx-few-merged/few_merged.xlsx"), {"rye", "bun"}, by_date);
  CHECK(merged.dates.size() == 14);
  CHECK(merged.demand.sum() == 17 * 3);
  const planner::source korean = specimen("reading/korean-encoding-hint/sales.csv");
  CHECK_REFUSED(planner::read_history(korean, {"식빵"}), "give --encoding cp949");
  CHECK(planner::read_history(korean, {"식빵"}, {}, {.encoding = "cp949", .map = {{"quantity", "판매수량"}}})
            .demand.sum() == 60);
}

TEST_CASE("the specimens of forecasts are read rightly, and never as sales", "[shared]") {
  CHECK(median_of(planner::read_forecast(specimen("reading/chronos-multivariate/chronos_multi.csv"),
                                         {"baguette", "quiche"}),
                  1) == 20);
  const planner::source file =
      specimen(std::string("reading/skforecast-read-as-sales/") + GENERATE("quantiles.csv", "interval.csv"));
  CHECK(planner::is_forecast_file(file));
  CHECK(median_of(planner::read_forecast(
            file, {"Pie"}, {.for_date = planner::parse_date_argument("", "2025-04-29")})) == 101);
  CHECK_REFUSED(planner::read_history(file, {"Pie"}), "holds a forecast");
}

}  // namespace input_test::shop_cases
