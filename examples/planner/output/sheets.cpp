#include "planner/output/sheets.hpp"

#include <array>
#include <cmath>
#include <utility>

namespace planner {

std::string as_csv(const inspect_answer& answer) {
  csv_writer sheet(
      {.separator = answer.survey.separator, .decimal_comma = answer.survey.decimal == decimal_mark::comma});
  sheet.text("product").text("price").text("cost").end_row();
  for (const product_survey& item : answer.survey.products) {
    sheet.text(item.name);
    (item.price ? sheet.number(*item.price) : sheet.text("")).text("").end_row();
  }
  return sheet.file();
}

std::string as_csv(const plan_answer& answer) {
  const bool packed = has_packs(answer.shop);
  csv_writer sheet(answer.dialect);
  sheet.text("product").text("order");
  if (packed) {
    sheet.text("packs");
  }
  sheet.end_row();
  for (std::size_t index = 0; const double order : answer.chosen->orders) {
    const double pack = answer.shop.products[index].pack_size;
    sheet.text(answer.shop.names[index++]).number(order);
    if (pack > 0) {
      sheet.number(std::round(order / pack));
    } else if (packed) {
      sheet.text("");
    }
    sheet.end_row();
  }
  return sheet.file();
}

std::string as_csv(const frontier_answer& answer) {
  csv_writer sheet(answer.dialect);
  sheet.text("expected_profit").text("cvar");
  for (const std::string& name : answer.shop.names) {
    sheet.text(name);
  }
  sheet.end_row();
  for (const nv::plan& point : answer.points) {
    sheet.number(point.expected_profit).number(point.cvar);
    for (const double order : point.orders) {
      sheet.number(order);
    }
    sheet.end_row();
  }
  return sheet.file();
}

std::string as_csv(const backtest_answer& answer) {
  const std::array<std::pair<std::string, const nv::policy_record*>, 3> policies{
      {{"chosen", &answer.result.chosen},
       {"classical", &answer.result.classical},
       {"mean_demand", &answer.result.mean_demand}}};
  csv_writer sheet(answer.dialect);
  sheet.text("day");
  for (const auto& [name, record] : policies) {
    sheet.text(name + "_profit").text(name + "_total_cost");
  }
  sheet.end_row();
  for (Eigen::Index row = 0; const std::string& day : answer.day_names) {
    sheet.day(day);
    for (const auto& [name, record] : policies) {
      sheet.number(record->profits[row]).number(record->total_costs[row]);
    }
    sheet.end_row();
    ++row;
  }
  return sheet.file();
}

}  // namespace planner
