#include "planner/input/history.hpp"

#include <utility>

#include "planner/input/sales/sales_files.hpp"
#include "planner/input/sales/stock_marks.hpp"
#include "planner/input/sales/usable_days.hpp"

namespace planner {
namespace reading {
namespace {

sales_survey selected(sales_reading sales, const demand_query& query) {
  read_stock_files(query, sales);
  sales_history history = usable_days(std::move(sales.days), sales.names, query, sales.log);
  history.names = sales.names;
  add_remarks(history, sales.survey.history.notes, sales.survey.history.warnings);
  add_remarks(history, sales.log.notes(), sales.log.warnings());
  sales.survey.history = std::move(history);
  return std::move(sales.survey);
}

sales_survey read_demand(const source_list& files, const demand_query& query) {
  return selected(read_sales_files(files, query), query);
}

}  // namespace
}  // namespace reading

sales_history read_history(const source_list& files, const std::vector<std::string>& products,
                           const history_request& request, const read_options& options,
                           const std::vector<std::string>& aliases) {
  reading::demand_query query{.request = request, .options = options};
  query.name_products(products, aliases);
  return reading::read_demand(files, query).history;
}

sales_history read_one_history(const source_list& files, const std::string& column,
                               const history_request& request, const read_options& options) {
  reading::demand_query query{
      .named_by = reading::selection::only_product, .request = request, .options = options};
  if (!column.empty()) {
    query.name_products({column});
    query.named_by = reading::selection::column_flag;
  }
  return reading::read_demand(files, query).history;
}

sales_history history_of(const std::string& name, sales_history held,
                         const std::vector<std::string>& products, const history_request& request,
                         const read_options& options) {
  using namespace reading;
  demand_query query{.request = request, .options = options};
  sales_reading sales{
      .days = raw_history(0, request.features.size()), .names = products, .log = file_log(name)};
  const Eigen::Index rows = held.demand.rows();
  raw_history& days = sales.days;
  days.demand = growing_matrix(std::move(held.demand));
  days.dates = std::move(held.dates);
  days.features = growing_matrix(request.features.empty() ? day_matrix(rows, 0) : std::move(held.features));
  days.weights = growing_matrix(held.weights.size() == 0 ? day_matrix(rows, 0) : day_matrix(held.weights));
  std::ranges::fill(days.layers, growing_matrix(day_matrix(rows, 0)));
  days.lines = days.every_row();
  std::ranges::for_each(days.lines, [](std::uint32_t& line) { line += 2; });  // The header is line 1.
  if (days.dates.empty() && query.needs_dates()) {
    throw sales.log.error("expected a column \"date\", since the answer depends on which day is which");
  }
  if (request.sold_out.size() + request.in_stock.size() + request.delivered.size() > 0) {
    query.name_products(products);
  }
  return selected(std::move(sales), query).history;
}

sales_survey survey_sales(const source_list& files, const history_request& request,
                          const read_options& options, bool by_shop) {
  sales_survey survey = reading::read_demand(files, {.named_by = reading::selection::every_product,
                                                     .by_shop = by_shop,
                                                     .request = request,
                                                     .options = options});
  const day_matrix& demand = survey.history.demand;
  for (Eigen::Index day = 0; day < demand.rows(); ++day) {
    for (Eigen::Index product = 0; product < demand.cols(); ++product) {
      survey.products[static_cast<std::size_t>(product)].total += std::fmax(demand(day, product), 0);
    }
  }
  return survey;
}

}  // namespace planner
