// The JSON of every command that plans. Its keys are a promise to other programs, so they stand together.

#include <algorithm>
#include <array>
#include <utility>

#include "planner/output/formats/json.hpp"
#include "planner/output/topics.hpp"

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
    // A shop without terms has just the first four keys.
    if (kind <= nv::rule_kind::pack_size || !names.empty()) {
      append(object, kind == nv::rule_kind::limit ? "limits" : std::string(nv::to_string(kind)), names);
    }
  }
  return object;
}

json by_name(const std::vector<std::string>& names, const Eigen::VectorXd& values) {
  json object = json::object();
  for (std::size_t index = 0; const double value : values) {
    append(object, names[index++], figure_json(value));
  }
  return object;
}

/// Without figures, each key is null.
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

/// The text of the object, with the keys that all such answers have.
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

json order_json(const std::optional<scored_order>& scored) {
  json object{{"order", scored ? figure_json(scored->order) : json()}};
  add_outlook(object, scored ? &scored->figures : nullptr);
  object["expected_sales"] = scored ? figure_json(scored->expected_sales) : json();
  object["expected_leftovers"] = scored ? figure_json(scored->expected_leftovers) : json();
  object["expected_shortage"] = scored ? figure_json(scored->expected_shortage) : json();
  object["service_level"] = scored ? figure_json(scored->service_level) : json();
  return object;
}

std::vector<std::string> limit_names(const nv::assortment& shop) {
  std::vector<std::string> names;
  std::ranges::transform(shop.limits, std::back_inserter(names), &nv::limit::name);
  return names;
}

void add_terms(json& object, const nv::plan_figures& details, const nv::assortment& shop) {
  if (std::ranges::any_of(shop.products, has_floor)) {
    object["service_levels"] = by_name(shop.names, details.service_levels);
    object["fill_rates"] = by_name(shop.names, details.fill_rates);
  }
  if (std::ranges::any_of(shop.products, [](const nv::product& item) { return item.fixed_cost > 0; })) {
    object["fixed_costs"] = figure_json(details.fixed_costs);
  }
  if (!shop.suppliers.empty()) {
    object["delivery_fees"] = figure_json(details.delivery_fees);
    json& suppliers = object["suppliers"] = json::object();
    for (std::size_t index = 0; const nv::supplier_order& order : details.suppliers) {
      append(suppliers, shop.suppliers[index++].name,
             {{"value", figure_json(order.value)}, {"fee", figure_json(order.fee)}});
    }
  }
}

json plan_json(const std::optional<scored_plan>& scored, const nv::assortment& shop) {
  json object{{"orders", by_name(shop.names, scored ? scored->orders : Eigen::VectorXd())}};
  add_outlook(object, scored ? &scored->figures : nullptr);
  if (scored) {
    add_terms(object, scored->details, shop);
  }
  return object;
}

json limits_json(const plan_answer& answer) {
  json limits = json::object();
  for (std::size_t index = 0; const nv::limit_effect& effect : answer.limits.effects) {
    const nv::limit& rule = answer.shop.limits[index++];
    json entry{
        {"bound", figure_json(rule.bound)}, {"used", figure_json(effect.used)}, {"binds", effect.binds}};
    if (effect.change) {
      entry["moved_by"] = effect.step;
      entry["change"] = change_json(*effect.change);
    }
    append(limits, rule.name, std::move(entry));
  }
  return limits;
}

json floors_json(const nv::service_cost& cost, const nv::assortment& shop) {
  json binding = json::array();
  for (const std::size_t index : cost.binding) {
    binding.push_back(shop.names[index]);
  }
  return {{"binding", std::move(binding)}, {"change", cost.change ? change_json(*cost.change) : json()}};
}

json shops_json(const std::vector<shop_summary>& shops) {
  json object = json::object();
  for (const shop_summary& one : shops) {
    json entry = one.status ? json{{"status", nv::to_string(*one.status)}} : json::object();
    entry["units"] = figure_json(one.units);
    add_outlook(entry, &one.figures);
    append(object, one.name, std::move(entry));
  }
  return object;
}

json best_plan_json(const plan_answer& answer) {
  json object{{"status", nv::to_string(answer.status)}};
  object.update(plan_json(answer.chosen, answer.shop));
  object["bound"] = figure_json(answer.proof.bound, answer.chosen.has_value());
  object["gap"] = figure_json(answer.proof.gap, answer.chosen.has_value());
  object["route"] = nv::to_string(answer.proof.route);
  object["rounds"] = answer.proof.rounds;
  object["nodes"] = answer.proof.nodes;
  object["shadow_prices"] = by_name(limit_names(answer.shop), answer.proof.shadow_prices);
  object["limits"] = limits_json(answer);
  if (answer.limits.left_out > 0) {
    object["limits_not_studied"] = answer.limits.left_out;
  }
  if (answer.floors) {
    object["service_cost"] = floors_json(*answer.floors, answer.shop);
  }
  if (!answer.shops.empty()) {
    object["shops"] = shops_json(answer.shops);
  }
  return object;
}

json own_plan_json(const plan_answer& answer) {
  json object{{"status", "evaluated"}};
  object.update(plan_json(answer.own->scored, answer.shop));
  json& broken = object["broken_rules"] = json::array();
  for (const nv::rule_breach& breach : answer.own->breaches) {
    broken.push_back({{"rule", nv::to_string(breach.kind)},
                      {"name", owner_of_rule(breach.kind, breach.index, answer.shop)},
                      {"required", figure_json(breach.required)},
                      {"actual", figure_json(breach.actual)}});
  }
  json& changes = object["changes"] = json::array();
  for (const auto& [moves, gain] : answer.own->changes) {
    json orders = json::object();
    for (const nv::order_move& move : moves) {
      append(orders, answer.shop.names[move.product],
             {{"from", figure_json(move.from)}, {"to", figure_json(move.to)}});
    }
    changes.push_back({{"orders", std::move(orders)}, {"change", change_json(gain)}});
  }
  object["best"] = best_plan_json(answer);
  return object;
}

json point_json(const nv::plan& point, const nv::assortment& shop) {
  return {{"status", nv::to_string(point.status)},
          {"orders", by_name(shop.names, point.orders)},
          {"expected_profit", figure_json(point.expected_profit)},
          {"value_at_risk", figure_json(point.value_at_risk)},
          {"cvar", figure_json(point.cvar)}};
}

json policy_json(const nv::policy_record& record) {
  constexpr std::array<const char*, 3> verdicts{"held", "understated", "overstated"};
  const bool scored = record.profits.size() > 0;
  return {{"mean_profit", figure_json(record.mean_profit, scored)},
          {"mean_total_cost", figure_json(record.mean_total_cost, scored)},
          {"value_at_risk", figure_json(record.value_at_risk, scored)},
          {"cvar", figure_json(record.cvar, scored)},
          {"worst_days_profit", figure_json(record.tail_profit, scored)},
          {"mean_shortage_penalty", figure_json(record.mean_shortage_penalty, scored)},
          {"breach_rate", figure_json(record.breach_rate, scored)},
          {"breach_rate_low", figure_json(record.breach_rate_low, scored)},
          {"breach_rate_high", figure_json(record.breach_rate_high, scored)},
          {"risk_verdict", scored ? json(verdicts[static_cast<std::size_t>(record.verdict)]) : json()}};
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

std::string as_json(const plan_answer& answer) {
  json object = answer.own ? own_plan_json(answer) : best_plan_json(answer);
  if (answer.classical) {
    object["classical"] = plan_json(answer.classical, answer.shop);
  }
  return finished_json(std::move(object), answer);
}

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

std::string as_json(const backtest_answer& answer) {
  json object{{"status", nv::to_string(answer.status)},
              {"policies", json::object()},
              {"days_out_of_reach", answer.result.days_out_of_reach}};
  for (const named_policy& policy : policies_of(answer.result)) {
    append(object["policies"], std::string(policy.key), policy_json(*policy.record));
  }
  return finished_json(std::move(object), answer);
}

}  // namespace planner
