// What the limits, the suppliers' terms and the floors on service do to a plan.

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <tuple>

#include "planner/output/topics.hpp"

namespace planner {
namespace {

std::string bound_text(const nv::limit& rule) {
  constexpr std::array<std::string_view, 3> signs{"<=", ">=", "="};
  return fmt::format("{} {}", signs[static_cast<std::size_t>(rule.relation)], exact_text(rule.bound));
}

std::string gaps_remark(const nv::limit_study& study) {
  if (study.left_out == 0) {
    return " A ? marks a move that left no plan, or for which there was no time.";
  }
  if (study.tried == 0) {
    return " There was no time for that, but those that matter most by shadow price come first.";
  }
  return fmt::format(
      " The study took the {} that {} most by shadow price; a ? marks the others, or a move that left no "
      "plan.",
      study.tried, study.tried == 1 ? "matters" : "matter");
}

std::string limits_sentence(const plan_answer& answer) {
  const auto binding =
      static_cast<std::size_t>(std::ranges::count(answer.limits.effects, true, &nv::limit_effect::binds));
  if (binding == 0) {
    return "No limit holds the plan back.";
  }
  const nv::limit_study& study = answer.limits;
  const bool gaps =
      std::ranges::any_of(study.effects, [](const auto& effect) { return effect.binds && !effect.change; });
  return fmt::format(
      "{} of {} {} the plan back. The last two columns are the change in {}profit on planning again{} with "
      "that bound moved.{}",
      binding, counted(study.effects.size(), "limit"), binding == 1 ? "holds" : "hold",
      answer.about.asked.each_shop ? "the shop's " : "",
      study.relaxed ? fmt::format(", without {},", indivisible_words(answer.shop)) : "",
      gaps ? gaps_remark(study) : "");
}

/// The limits that bind, the most valuable first, and then the others if asked.
std::vector<std::size_t> limits_to_show(const plan_answer& answer, bool with_slack) {
  std::vector<std::size_t> shown;
  for (std::size_t index = 0; index < answer.limits.effects.size(); ++index) {
    if (with_slack || answer.limits.effects[index].binds) {
      shown.push_back(index);
    }
  }
  std::ranges::stable_sort(shown, std::greater{}, [&](std::size_t index) {
    const nv::limit_effect& effect = answer.limits.effects[index];
    const auto row = static_cast<Eigen::Index>(index);
    const double foretold =
        row < answer.proof.shadow_prices.size() ? answer.proof.shadow_prices[row] * effect.step : 0;
    return std::tuple(effect.binds, effect.change.has_value(),
                      std::abs(effect.change ? effect.change->objective : foretold));
  });
  return shown;
}

table limits_table(const plan_answer& answer, const std::vector<std::size_t>& limits) {
  const number_format money = money_format(answer.chosen->figures);
  table figures{.header = {"Limit", "Used", "Bound", "Moved by", "Average day", "Worst days"}};
  for (const std::size_t index : limits) {
    const nv::limit& rule = answer.shop.limits[index];
    const nv::limit_effect& effect = answer.limits.effects[index];
    table::row& row =
        figures.rows.emplace_back(table::row{rule.name, amount_text(effect.used), bound_text(rule)});
    if (effect.binds) {
      row.push_back((effect.step > 0 ? "+" : "") + exact_text(effect.step));
      row.push_back(effect.change ? money.change(effect.change->expected_profit) : "?");
      row.push_back(effect.change ? money.change(effect.change->tail_profit) : "?");
    }
    row.resize(figures.header.size());
  }
  return figures;
}

table suppliers_table(const nv::assortment& shop, const scored_plan& plan) {
  const number_format money;
  table figures{.header = {"Supplier", "Value", "Fee", "Minimum", "Free from"}};
  for (std::size_t index = 0; const nv::supplier& source : shop.suppliers) {
    const nv::supplier_order& order = plan.details.suppliers[index++];
    figures.rows.push_back(
        {source.name, order.placed ? money(order.value) : "no order", order.placed ? money(order.fee) : "",
         source.min_value > 0 ? money(source.min_value) : "",
         source.delivery_fee > 0 && std::isfinite(source.free_from) ? money(source.free_from) : ""});
  }
  return figures;
}

}  // namespace

std::string limits_text(const plan_answer& answer) {
  const std::vector<std::size_t> binding = limits_to_show(answer, false);
  return (answer.limits.effects.empty() ? "" : '\n' + paragraph(limits_sentence(answer))) +
         (binding.empty() ? "" : '\n' + long_table(answer, limits_table(answer, binding), "limit"));
}

std::string limits_section(const plan_answer& answer) {
  if (answer.limits.effects.empty()) {
    return {};
  }
  const std::vector<std::size_t> limits = limits_to_show(answer, true);
  std::vector<double> gauges;
  for (const std::size_t index : limits) {
    const double used = std::abs(answer.limits.effects[index].used);
    const double bound = std::abs(answer.shop.limits[index].bound);
    gauges.push_back(used == bound ? 1 : std::min(used, bound) / std::max(used, bound));
  }
  return html_section("Limits",
                      html_paragraph(limits_sentence(answer)) +
                          html_table(limits_table(answer, limits), gauges, table_budget),
                      limits.size() > most_rows_in_view ? "wide long" : "wide");
}

std::string suppliers_text(const plan_answer& answer) {
  const scored_plan& plan = answer.chosen ? *answer.chosen : answer.own->scored;
  return answer.shop.suppliers.empty()
             ? ""
             : '\n' + long_table(answer, suppliers_table(answer.shop, plan), "supplier");
}

std::string suppliers_section(const plan_answer& answer) {
  if (answer.shop.suppliers.empty()) {
    return {};
  }
  return html_section("Suppliers",
                      html_paragraph("The value of each order at cost, and the fee for its delivery.") +
                          html_table(suppliers_table(answer.shop, *answer.chosen), {}, table_budget));
}

std::string floors_sentence(const plan_answer& answer) {
  const nv::service_cost& cost = *answer.floors;
  if (!cost.change) {
    return "There was no time to find what the floors on service cost.";
  }
  if (cost.binding.empty()) {
    return "The floors on service cost nothing: the best plan without them meets them.";
  }
  std::vector<std::string> names;
  for (const std::size_t index : cost.binding) {
    names.push_back(answer.shop.names[index]);
  }
  return fmt::format(
      "The floors on service raise the order of {}. Beside the best plan without them, the best with "
      "them earns {}.",
      listed_in_quotes(names),
      earnings_words(cost.change->expected_profit, cost.change->tail_profit,
                     money_format(answer.chosen->figures), answer.about.asked.objective));
}

}  // namespace planner
