#include "planner/output/json.hpp"

#include <array>
#include <nlohmann/json.hpp>
#include <utility>

namespace planner {
namespace {

using json = nlohmann::ordered_json;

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

/// Adding 0 turns −0 into 0. The library writes a number that is not finite as null.
json figure_json(double value, bool exists = true) { return exists ? json(value + 0.0) : json(); }

/// Names are known to differ, so this skips the search for the key, which would take quadratic time.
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

std::vector<std::string> limit_names(const nv::assortment& shop) {
  std::vector<std::string> names;
  std::ranges::transform(shop.limits, std::back_inserter(names), &nv::limit::name);
  return names;
}

void add_outlook(json& object, const outlook* figures) {
  for (const auto& [key, figure] : outlook_keys) {
    object[key] = figures != nullptr ? figure_json(figures->*figure) : json();
  }
}

json order_json(const std::optional<scored_order>& scored) {
  json object{{"order", scored ? figure_json(scored->order) : json()}};
  add_outlook(object, scored ? &scored->figures : nullptr);
  object["expected_sales"] = scored ? figure_json(scored->expected_sales) : json();
  object["expected_leftovers"] = scored ? figure_json(scored->expected_leftovers) : json();
  object["expected_shortage"] = scored ? figure_json(scored->expected_shortage) : json();
  return object;
}

json plan_json(const std::optional<scored_plan>& scored, const nv::assortment& shop) {
  json object{{"orders", by_name(shop.names, scored ? scored->orders : Eigen::VectorXd())}};
  add_outlook(object, scored ? &scored->figures : nullptr);
  return object;
}

json point_json(const nv::plan& point, const nv::assortment& shop) {
  return {{"status", nv::to_string(point.status)},
          {"orders", by_name(shop.names, point.orders)},
          {"expected_profit", figure_json(point.expected_profit)},
          {"value_at_risk", figure_json(point.value_at_risk)},
          {"cvar", figure_json(point.cvar)}};
}

json limits_json(const plan_answer& answer) {
  json limits = json::object();
  for (std::size_t index = 0; const nv::limit_effect& effect : answer.effects) {
    const nv::limit& rule = answer.shop.limits[index++];
    json entry{
        {"bound", figure_json(rule.bound)}, {"used", figure_json(effect.used)}, {"binds", effect.binds}};
    if (effect.change) {
      entry["moved_by"] = effect.step;
      entry["change"] = {{"objective", figure_json(effect.change->objective)},
                         {"expected_profit", figure_json(effect.change->expected_profit)},
                         {"worst_days_profit", figure_json(effect.change->tail_profit)}};
    }
    append(limits, rule.name, std::move(entry));
  }
  return limits;
}

json policy_json(const nv::policy_record& record) {
  const bool scored = record.profits.size() > 0;
  return {{"mean_profit", figure_json(record.mean_profit, scored)},
          {"mean_total_cost", figure_json(record.mean_total_cost, scored)},
          {"value_at_risk", figure_json(record.value_at_risk, scored)},
          {"cvar", figure_json(record.cvar, scored)},
          {"worst_days_profit", figure_json(record.tail_profit, scored)},
          {"mean_shortage_penalty", figure_json(record.mean_shortage_penalty, scored)}};
}

json conflict_json(const nv::conflict& conflict, const nv::assortment& shop) {
  const auto named = [](const std::vector<std::size_t>& indices, const std::vector<std::string>& names) {
    json list = json::array();
    for (const std::size_t index : indices) {
      list.push_back(names[index]);
    }
    return list;
  };
  return {{"limits", named(conflict.limits, limit_names(shop))},
          {"min_order", named(conflict.min_orders, shop.names)},
          {"max_order", named(conflict.max_orders, shop.names)},
          {"pack_size", named(conflict.pack_sizes, shop.names)}};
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
  if (about.days) {
    object["days"] = about.days->count;
  }
  if (about.days && about.days->planned) {
    object["for_date"] = date_text(*about.days->planned);
  }
  return with_remarks(std::move(object), about);
}

std::string finished_json(json object, const shop_answer& answer) {
  object["solve_seconds"] = answer.solve_seconds;
  if (answer.best_attainable) {
    object["best_attainable"] = figure_json(*answer.best_attainable);
  }
  if (!answer.conflict.empty()) {
    object["conflict"] = conflict_json(answer.conflict, answer.shop);
  }
  return finished_json(std::move(object), answer.about);
}

}  // namespace

std::string as_json(const inspect_answer& answer) {
  const std::vector<std::chrono::sys_days>& dates = answer.survey.history.dates;
  json object{{"days", answer.survey.history.demand.rows()},
              {"first_date", dates.empty() ? json() : json(date_text(dates.front()))},
              {"last_date", dates.empty() ? json() : json(date_text(dates.back()))},
              {"files", json::array()},
              {"products", json::object()}};
  for (const file_survey& file : answer.survey.files) {
    json columns = json::object();
    for (const auto& [role, heading] : file.columns) {
      columns[role] = heading;
    }
    object["files"].push_back({{"name", file.name}, {"layout", file.layout}, {"columns", columns}});
  }
  for (const product_survey& item : answer.survey.products) {
    append(object["products"], item.name,
           {{"total", figure_json(item.total)}, {"price", figure_json(item.price.value_or(no_figure))}});
  }
  return with_remarks(std::move(object), answer.about);
}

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
  for (const auto& [parameter, rate] : answer.sensitivity) {
    object["sensitivity"][parameter] = figure_json(rate);
  }
  if (answer.best_attainable) {
    object["best_attainable"] = figure_json(*answer.best_attainable);
  }
  return finished_json(std::move(object), answer.about);
}

std::string as_json(const plan_answer& answer) {
  json object{{"status", nv::to_string(answer.status)}};
  object.update(plan_json(answer.chosen, answer.shop));
  object["bound"] = figure_json(answer.proof.bound, answer.chosen.has_value());
  object["gap"] = figure_json(answer.proof.gap, answer.chosen.has_value());
  object["shadow_prices"] = by_name(limit_names(answer.shop), answer.proof.shadow_prices);
  object["limits"] = limits_json(answer);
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
              {"policies",
               {{"chosen", policy_json(answer.result.chosen)},
                {"classical", policy_json(answer.result.classical)},
                {"mean_demand", policy_json(answer.result.mean_demand)}}},
              {"days_out_of_reach", answer.result.days_out_of_reach}};
  return finished_json(std::move(object), answer);
}

}  // namespace planner
