#include "planner/input/history.hpp"

#include <utility>

#include "planner/input/sales/files.hpp"
#include "planner/input/sales/select.hpp"

namespace planner {

sales_history read_history(const source_list& files, const std::vector<std::string>& products,
                           const history_request& request, const read_options& options,
                           const std::vector<std::string>& aliases) {
  reading::sales_query query = reading::query_for(request, options);
  query.name_products(products, aliases);
  return select_days(read_sales_files(files, query), query, request, false).history;
}

sales_history read_one_history(const source_list& files, const std::string& column,
                               const history_request& request, const read_options& options) {
  reading::sales_query query = reading::query_for(request, options);
  query.is_one_product = true;
  if (!column.empty()) {
    query.name_products({column});
  }
  return select_days(read_sales_files(files, query), query, request, false).history;
}

sales_history history_of(const std::string& name, sales_history held,
                         const std::vector<std::string>& products, const history_request& request,
                         const read_options& options) {
  using namespace reading;
  const sales_query query = query_for(request, options);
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
  if (days.dates.empty() && query.needs_dates) {
    throw sales.log.error("expected a column \"date\", since the answer depends on which day is which");
  }
  return select_days(std::move(sales), query, request, false).history;
}

sales_survey survey_sales(const source_list& files, const history_request& request,
                          const read_options& options, bool by_shop) {
  reading::sales_query query = reading::query_for(request, options);
  query.by_shop = by_shop;
  query.reads_stock = query.reads_prices = true;
  sales_survey survey = select_days(read_sales_files(files, query), query, request, true);
  const day_matrix& demand = survey.history.demand;
  for (Eigen::Index day = 0; day < demand.rows(); ++day) {
    for (Eigen::Index product = 0; product < demand.cols(); ++product) {
      survey.products[static_cast<std::size_t>(product)].total += std::fmax(demand(day, product), 0);
    }
  }
  return survey;
}

}  // namespace planner
