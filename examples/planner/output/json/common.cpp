#include "planner/output/json/common.hpp"

#include <array>
#include <utility>

namespace planner {
namespace {

constexpr auto outlook_keys = std::to_array<std::pair<const char*, double outlook::*>>(
    {{"objective", &outlook::objective},
     {"expected_profit", &outlook::expected_profit},
     {"value_at_risk", &outlook::value_at_risk},
     {"cvar", &outlook::cvar},
     {"worst_days_profit", &outlook::tail_profit},
     {"expected_shortage_penalty", &outlook::expected_penalty},
     {"worst_days_shortage_penalty", &outlook::tail_penalty},
     {"expected_total_cost", &outlook::expected_total_cost},
     {"chance_of_loss", &outlook::chance_of_loss},
     {"fill_rate", &outlook::fill_rate},
     {"shortfall", &outlook::shortfall},
     {"maximal_loss", &outlook::maximal_loss}});

json conflict_json(const std::vector<named_rules_of_kind>& conflict) {
  json object = json::object();
  for (const auto& [kind, names] : conflict) {
    if (kind <= nv::rule_kind::pack_size ||
        !names.empty()) {  // A shop without terms has just those four keys.
      append(object, kind == nv::rule_kind::limit ? "limits" : std::string(nv::to_string(kind)), names);
    }
  }
  return object;
}

}  // namespace

json figure_json(double value, bool exists) { return exists ? json(value + 0.0) : json(); }

void append(json& object, const std::string& name, json value) {
  object.get_ref<json::object_t&>().emplace_back(name, std::move(value));
}

json by_name(const std::vector<std::string>& names, const Eigen::VectorXd& values) {
  json object = json::object();
  for (std::size_t index = 0; const double value : values) {
    append(object, names[index++], figure_json(value));
  }
  return object;
}

void add_outlook(json& object, const outlook* figures) {
  for (const auto& [key, figure] : outlook_keys) {
    object[key] = figures != nullptr ? figure_json(figures->*figure) : json();
  }
}

json change_json(const nv::plan_change& change) {
  return {{"objective", figure_json(change.objective)},
          {"expected_profit", figure_json(change.expected_profit)},
          {"worst_days_profit", figure_json(change.tail_profit)}};
}

json forecast_json(const forecast_used& forecast, const std::vector<std::string>& names) {
  const nv::demand_forecast& demand = forecast.demand;
  const nv::forecast_reasons& reasons = demand.reasons;
  json products = json::object();
  for (Eigen::Index row = 0; const std::string& name : names) {
    append(products, name,
           {{"mean", demand.mean[row]},
            {"spread", demand.spread[row]},
            {"level", reasons.level[row]},
            {"weekday", reasons.weekday[row]},
            {"season", reasons.season[row]},
            {"holiday", reasons.holiday[row]},
            {"features", by_name(forecast.features, forecast.features.empty()
                                                        ? Eigen::VectorXd()
                                                        : Eigen::VectorXd(reasons.features.row(row)))},
            {"momentum", reasons.momentum[row]},
            {"presence", reasons.presence[row]}});
    ++row;
  }
  return {{"days_ahead", demand.days_ahead},
          {"too_little_history", demand.too_little_history},
          {"products", std::move(products)}};
}

std::string with_remarks(json object, const background& about) {
  object["notes"] = about.notes;
  object["warnings"] = about.warnings;
  return object.dump(2, ' ', false, json::error_handler_t::replace) + '\n';
}

std::string finished_json(json object, const background& about) {
  const any_objective& objective = about.asked.objective;
  object["goal"] = {
      {"objective", name_of(objective)}, {"beta", beta_of(objective)}, {"loss", name_of(loss_of(objective))}};
  if (about.days && about.days->count > 0) {
    object["days"] = about.days->count;
  }
  if (about.days && about.days->planned) {
    object["for_date"] = date_text(*about.days->planned);
  }
  if (about.asked.days.cover_days > 1) {
    object["cover_days"] = about.asked.days.cover_days;
  }
  return with_remarks(std::move(object), about);
}

std::string finished_json(json object, const shop_answer& answer) {
  if (answer.about.forecast) {
    object["forecast"] = forecast_json(*answer.about.forecast, answer.shop.names);
  }
  object["solve_seconds"] = answer.solve_seconds;
  if (answer.best_attainable) {
    object["best_attainable"] = figure_json(*answer.best_attainable);
  }
  if (!answer.conflict.empty()) {
    object["conflict"] = conflict_json(answer.conflict);
  }
  if (!answer.failed_shop.empty()) {
    object["failed_shop"] = answer.failed_shop;
  }
  return finished_json(std::move(object), answer.about);
}

}  // namespace planner
