#include "planner/output/output.hpp"

#include <fmt/format.h>

#include "planner/core/wording.hpp"
#include "planner/output/parts/backtest.hpp"
#include "planner/output/parts/chain.hpp"
#include "planner/output/parts/days.hpp"
#include "planner/output/parts/forecast.hpp"
#include "planner/output/parts/limits.hpp"
#include "planner/output/parts/own_plan.hpp"
#include "planner/output/parts/sentences.hpp"
#include "planner/output/parts/tables.hpp"
#include "planner/output/parts/terms.hpp"

namespace planner {
namespace {

constexpr std::size_t most_rows_of_a_chain = 40;
constexpr std::size_t most_orders_of_a_chain = 200;

std::string order_headline(const order_answer& answer) {
  const std::string title = title_for("Order", answer.about);
  if (answer.given) {
    return fmt::format("{}: {} (given by --at)", title, exact_text(answer.given->order));
  }
  const double order = answer.best->order;
  const double pack = answer.about.asked.product.pack_size;
  if (pack == 0 || pack == 1 || order == 0) {
    return fmt::format("{}: {}", title, amount_text(order));
  }
  return fmt::format("{}: {} ({} x {})", title, exact_text(order), amount_text(order / pack),
                     exact_text(pack));
}

/// A table that grows with a chain, cut to what fits a screen.
std::string long_table(const plan_answer& answer, table figures, std::string_view noun) {
  const std::size_t rows = figures.rows.size();
  if (answer.shops.empty() || rows <= most_rows_of_a_chain) {
    return aligned(figures);
  }
  figures.rows.resize(most_rows_of_a_chain / 2);
  return aligned(figures) +
         fmt::format("  and {} more {}s, which --json holds\n", rows - figures.rows.size(), noun);
}

std::string own_plan_text(const plan_answer& answer) {
  std::string text = '\n' + (answer.chosen ? paragraph(own_plan_sentence(answer)) : "");
  text += paragraph(rules_sentence(*answer.own));
  for (const std::string& rule : broken_rules(answer)) {
    text += "- " + printable(rule) + '\n';
  }
  if (!answer.own->changes.empty()) {
    text += '\n' + paragraph(changes_sentence(*answer.own));
    text += '\n' + aligned(changes_table(answer));
  }
  return text;
}

}  // namespace

std::string as_text(const order_answer& answer) {
  const any_objective& objective = answer.about.asked.objective;
  std::string text = paragraph(order_headline(answer));
  text += paragraph(
      answer.distribution_free
          ? "Goal: the most average profit that any demand with this mean and spread must give (Scarf)."
          : goal_sentence(objective));
  if (answer.about.days) {
    text += paragraph(history_sentence(answer.about));
  }
  text += '\n' + aligned(order_table(answer));
  if (answer.classical && answer.best && !answer.given) {
    text +=
        '\n' + paragraph(trade_sentence("order", objective, answer.best->figures, answer.classical->figures));
  }
  if (answer.without_floors) {
    text += '\n' + paragraph(floors_sentence(answer));
  }
  if (const std::optional<forecast_used>& forecast = answer.about.forecast) {
    text += '\n' + aligned(reasons_table(*forecast, {answer.about.asked.product_name()}));
    text += '\n' + paragraph(reasons_sentence(*forecast));
  }
  if (!answer.sensitivity.empty()) {
    text += '\n' + aligned(sensitivity_table(answer));
  }
  return text;
}

std::string as_text(const plan_answer& answer) {
  std::string text = paragraph(title_for("Order plan", answer.about));
  text += paragraph(goal_sentence(answer.about.asked.objective));
  text += paragraph(history_sentence(answer.about));
  if (!answer.shops.empty()) {
    text += '\n' + paragraph(chain_sentence(answer));
    text += '\n' + long_table(answer, shops_table(answer), "shop");
  }
  if (answer.shops.empty() || answer.shop.products.size() <= most_orders_of_a_chain) {
    text += '\n' + aligned(orders_table(answer));
  } else {
    text += '\n' + paragraph("The orders are too many to show here; --output and --json hold them all.");
  }
  if (!answer.shop.suppliers.empty()) {
    text +=
        '\n' + long_table(answer,
                          suppliers_table(answer.shop, answer.chosen ? *answer.chosen : answer.own->scored),
                          "supplier");
  }
  text += '\n' + aligned(outlook_table(answer));
  text += answer.own ? own_plan_text(answer) : '\n' + paragraph(classical_sentence(answer));
  if (!answer.chosen) {
    return text;
  }
  if (answer.floors) {
    text += '\n' + paragraph(floors_sentence(answer));
  }
  if (!answer.limits.effects.empty()) {
    text += '\n' + paragraph(limits_sentence(answer));
  }
  if (const std::vector<std::size_t> binding = limits_to_show(answer, false); !binding.empty()) {
    text += '\n' + long_table(answer, limits_table(answer, binding), "limit");
  }
  return text + '\n' + paragraph(proof_sentence(answer));
}

std::string as_text(const frontier_answer& answer) {
  const any_objective& objective = answer.about.asked.objective;
  std::string text = paragraph(title_for("Frontier", answer.about));
  text += paragraph(history_sentence(answer.about));
  text +=
      paragraph(fmt::format("The plans run from the safest to the most profitable. \"Worst days\" is the {}.",
                            risk_label(objective)));
  if (answer.chosen) {
    text += paragraph(goal_sentence(objective, "Chosen"));
  }
  text += '\n' + aligned(frontier_table(answer));
  return text + '\n' +
         paragraph(
             fmt::format("Found {} in {} s. For one of them in full, give plan its average as --min-profit.",
                         counted(answer.points.size(), "plan"), amount_text(answer.solve_seconds)));
}

std::string as_text(const backtest_answer& answer) {
  std::string text = paragraph("Backtest");
  text += paragraph(goal_sentence(answer.about.asked.objective));
  text += paragraph(backtest_sentence(answer));
  text += '\n' + aligned(backtest_table(answer));
  text += '\n' + paragraph(backtest_verdict(answer)) + paragraph(policies_sentence(answer));
  return text + '\n' + paragraph(breach_sentence(answer));
}

}  // namespace planner
