#include "planner/output/parts/sentences.hpp"

#include <fmt/format.h>

#include <cmath>

namespace planner {
namespace {

std::string goal_words(const nv::mean_cvar& goal) {
  return fmt::format(
      "the highest {} {}the {}",
      is_about_profit(goal) ? "sum of the average profit and" : "average profit after deducting",
      goal.lambda == 1 ? "" : exact_text(goal.lambda) + " times ", risk_label(goal));
}

std::string goal_words(const nv::max_expected_profit& goal) {
  if (!goal.max_cvar) {
    return "the most average profit";
  }
  return fmt::format("the most average profit, with an {} of at {} {}", risk_label(goal),
                     is_about_profit(goal) ? "least" : "most", exact_text(risk_figure(goal, *goal.max_cvar)));
}

std::string goal_words(const nv::min_cvar& goal) {
  const std::optional<double> floor = goal.min_expected_profit;
  return fmt::format("the {} {}{}", is_about_profit(goal) ? "most" : "least", risk_label(goal),
                     floor ? ", with an average profit of at least " + exact_text(*floor) : "");
}

std::string goal_words(const nv::min_shortfall& goal) {
  return "the least average shortfall below a profit of " + exact_text(goal.target);
}

std::string goal_words(const nv::min_maximal_loss& goal) {
  return fmt::format("the {} {} on the single worst day", is_about_profit(goal) ? "most" : "least",
                     loss_words(goal.loss));
}

}  // namespace

number_format money_format(double expected_profit, double tail_profit) {
  return number_format(std::max(std::abs(expected_profit), std::abs(tail_profit)));
}

std::string goal_sentence(const any_objective& objective, std::string_view label) {
  return fmt::format("{}: {}.", label,
                     std::visit([](const auto& goal) { return goal_words(goal); }, objective));
}

std::string more_or_less(double change, const number_format& money) {
  return money.vanishes(change) ? "the same" : money(std::abs(change)) + (change > 0 ? " more" : " less");
}

std::string trade_sentence(std::string_view noun, const any_objective& objective, const outlook& chosen,
                           const outlook& classical) {
  const number_format money = money_format(chosen.expected_profit, chosen.tail_profit);
  return fmt::format(
      "The classical {0} aims at average profit alone. Beside it, this {0} earns {1} on an average day and "
      "{2} on {3}.",
      noun, more_or_less(chosen.expected_profit - classical.expected_profit, money),
      more_or_less(chosen.tail_profit - classical.tail_profit, money), worst_days(objective));
}

std::string classical_sentence(const plan_answer& answer) {
  const any_objective& objective = answer.about.asked.objective;
  if (answer.classical) {
    return trade_sentence("plan", objective, answer.chosen->figures, answer.classical->figures);
  }
  return is_classical(objective) ? "This is the classical plan, which gives no thought to bad days."
                                 : "There was no time to set the classical plan beside this one.";
}

std::string proof_sentence(const plan_answer& answer) {
  const nv::plan& proof = answer.proof;
  const std::string figures = fmt::format("objective {:.10g}, gap {:.2g}, {} s", proof.objective + 0.0,
                                          proof.gap, amount_text(answer.solve_seconds));
  if (proof.status == nv::status::optimal) {
    return fmt::format("{} optimal ({}).", answer.own ? "The best plan is proven" : "Proven", figures);
  }
  const std::string opening =
      proof.status == nv::status::within_gap
          ? fmt::format("{} plan is within the gap allowed", answer.own ? "The best" : "This")
          : fmt::format("{}, so this is the best plan so far", early_end_words(proof.status));
  const std::string advice =
      proof.status == nv::status::stalled ? " " + stall_advice(answer.about.asked) : "";
  if (!std::isfinite(proof.bound)) {
    return fmt::format("{}; how far it is from the best is not known ({}).{}", opening, figures, advice);
  }
  return fmt::format("{}; no plan beats its objective by more than {:.4g} ({}).{}", opening,
                     std::abs(proof.bound - proof.objective), figures, advice);
}

}  // namespace planner
