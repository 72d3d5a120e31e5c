#include <algorithm>

#include "planner/output/json/common.hpp"
#include "planner/output/output.hpp"
#include "planner/output/parts/terms.hpp"

namespace planner {
namespace {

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

}  // namespace

std::string as_json(const plan_answer& answer) {
  json object = answer.own ? own_plan_json(answer) : best_plan_json(answer);
  if (answer.classical) {
    object["classical"] = plan_json(answer.classical, answer.shop);
  }
  return finished_json(std::move(object), answer);
}

}  // namespace planner
