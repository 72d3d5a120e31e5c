#include "planner/output/json/common.hpp"
#include "planner/output/output.hpp"

namespace planner {
namespace {

json point_json(const nv::plan& point, const nv::assortment& shop) {
  return {{"status", nv::to_string(point.status)},
          {"orders", by_name(shop.names, point.orders)},
          {"expected_profit", figure_json(point.expected_profit)},
          {"value_at_risk", figure_json(point.value_at_risk)},
          {"cvar", figure_json(point.cvar)}};
}

}  // namespace

std::string as_json(const frontier_answer& answer) {
  json object{{"status", nv::to_string(answer.status)}, {"points", json::array()}};
  for (const nv::plan& point : answer.points) {
    object["points"].push_back(point_json(point, answer.shop));
  }
  if (answer.chosen) {
    object["chosen"] = point_json(*answer.chosen, answer.shop);
  }
  return finished_json(std::move(object), answer);
}

}  // namespace planner
