#include "planner/input/history.hpp"

#include <utility>

#include "planner/input/files/long_demand.hpp"
#include "planner/input/files/usable_days.hpp"
#include "planner/input/files/wide_demand.hpp"
#include "planner/input/table/read_table.hpp"

namespace planner {
namespace reading {
namespace {

sales_history read_demand(const std::string& path, const demand_query& query) {
  file_log log(path);
  raw_history raw;
  read_table(path, query.options, log, demand_headings(query), [&](table& rows, number_reader& numbers) {
    raw = {};  // A second reading must not hold two matrices.
    const demand_layout layout = find_demand_layout(rows, query);
    numbers.expect_products(layout.names.size());
    if (rows.has_row()) {
      raw = layout.long_form ? read_long_demand(rows, numbers, layout, query)
                             : read_wide_demand(rows, numbers, layout, query);
    }
  });
  drop_unlabelled_totals(raw, log);
  return usable_days(std::move(raw), query.request, log);
}

}  // namespace
}  // namespace reading

sales_history read_history(const path_list& paths, const std::vector<std::string>& products,
                           const history_request& request, const read_options& options,
                           const std::vector<std::string>& aliases) {
  return reading::read_demand(paths.at(0), {.products = reading::name_index(products),
                                            .aliases = reading::name_index(aliases),
                                            .request = request,
                                            .options = options});
}

sales_history read_one_history(const path_list& paths, const std::string& column,
                               const history_request& request, const read_options& options) {
  reading::demand_query query{
      .named_by = reading::selection::only_product, .request = request, .options = options};
  if (!column.empty()) {
    query.products = reading::name_index({column});
    query.named_by = reading::selection::column_flag;
  }
  return reading::read_demand(paths.at(0), query);
}

sales_survey survey_sales(const path_list& paths, const history_request& request, const read_options& options,
                          bool /*by_shop*/) {
  sales_survey survey{.history = read_one_history(paths, "", request, options)};
  survey.products.push_back({.name = "demand", .total = survey.history.demand.sum()});
  return survey;
}

}  // namespace planner
