#include "planner/output/json/common.hpp"
#include "planner/output/output.hpp"

namespace planner {
namespace {

json order_json(const std::optional<scored_order>& scored) {
  json object{{"order", scored ? figure_json(scored->order) : json()}};
  add_outlook(object, scored ? &scored->figures : nullptr);
  object["expected_sales"] = scored ? figure_json(scored->expected_sales) : json();
  object["expected_leftovers"] = scored ? figure_json(scored->expected_leftovers) : json();
  object["expected_shortage"] = scored ? figure_json(scored->expected_shortage) : json();
  object["service_level"] = scored ? figure_json(scored->service_level) : json();
  return object;
}

}  // namespace

std::string as_json(const order_answer& answer) {
  const std::optional<scored_order>& shown = answer.given ? answer.given : answer.best;
  json object{{"status", answer.given ? "evaluated" : nv::to_string(answer.status)}};
  object.update(order_json(shown));
  if (answer.distribution_free) {
    object["guaranteed_profit"] = shown ? figure_json(shown->figures.expected_profit) : json();
  }
  if (answer.given && answer.best) {
    object["best"] = order_json(answer.best);
  }
  if (answer.classical) {
    object["classical"] = order_json(answer.classical);
  }
  if (answer.without_floors) {
    object["without_floors"] = order_json(answer.without_floors);
  }
  if (answer.conflict.service_level) {
    object["conflict"]["best_service_level"] = figure_json(answer.conflict.best_service_level);
  }
  if (answer.conflict.fill_rate) {
    object["conflict"]["best_fill_rate"] = figure_json(answer.conflict.best_fill_rate);
  }
  if (answer.about.forecast) {
    object["forecast"] = forecast_json(*answer.about.forecast, {answer.about.asked.product_name()});
  }
  for (const auto& [parameter, rate] : answer.sensitivity) {
    object["sensitivity"][parameter] = figure_json(rate);
  }
  if (answer.best_attainable) {
    object["best_attainable"] = figure_json(*answer.best_attainable);
  }
  return finished_json(std::move(object), answer.about);
}

}  // namespace planner
