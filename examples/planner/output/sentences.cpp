#include "planner/output/sentences.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>
#include <cctype>
#include <cmath>

#include "planner/input/text/wording.hpp"

namespace planner {
namespace {

using reading::counted;

std::string_view weekday_name(std::chrono::sys_days day) {
  constexpr std::array<std::string_view, 7> names{"Sunday",   "Monday", "Tuesday", "Wednesday",
                                                  "Thursday", "Friday", "Saturday"};
  return names[std::chrono::weekday{day}.c_encoding()];
}

std::string_view loss_words(nv::loss loss) {
  constexpr std::array<std::string_view, 4> words{"profit", "cost of leftovers and lost sales",
                                                  "cost of leftovers", "cost of lost sales"};
  return words[static_cast<std::size_t>(loss)];
}

bool is_about_profit(const any_objective& objective) { return loss_of(objective) == nv::loss::net_loss; }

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

std::string weighting_words(const day_choice& choice) {
  std::vector<std::string> rules;
  if (choice.same_weekday) {
    rules.emplace_back("the same weekday only");
  }
  if (!choice.features.empty()) {
    rules.push_back("the nearest in " + reading::listed(choice.features));
  }
  if (choice.skip_closed_days) {
    rules.emplace_back("closed days left out");
  }
  if (choice.half_life) {
    rules.push_back(fmt::format("weights halved every {} days", exact_text(*choice.half_life)));
  }
  return rules.empty() ? "" : fmt::format(" ({})", fmt::join(rules, "; "));
}

std::string span_words(const days_used& days) {
  return days.first && days.last ? fmt::format(", {} to {}", date_text(*days.first), date_text(*days.last))
                                 : "";
}

std::string more_or_less(double change, const number_format& money) {
  return money.vanishes(change) ? "the same" : money(std::abs(change)) + (change > 0 ? " more" : " less");
}

/// A bound for the user to type, rounded towards the side on which it can be met.
std::string attainable_text(double value, bool round_up) {
  const number_format money(value);
  const double last_digit = money.last_digit();
  return money((round_up ? std::ceil(value / last_digit) : std::floor(value / last_digit)) * last_digit);
}

std::string out_of_reach_sentence(std::string_view noun, const any_objective& objective, double attainable) {
  const auto* most_profit = std::get_if<nv::max_expected_profit>(&objective);
  if (most_profit == nullptr) {
    return fmt::format("No {} earns that much on average. The highest --min-profit that can be met is {}.",
                       noun, attainable_text(attainable, false));
  }
  if (most_profit->max_cvar >= attainable) {
    return fmt::format(
        "No {} is that safe. The {} can come near {} but never reach it, so --max-cvar must be above {}.",
        noun, risk_label(objective), number_format(attainable)(risk_figure(objective, attainable)),
        attainable_text(attainable, true));
  }
  return fmt::format("No {} is that safe. The best {} is {}, so the lowest --max-cvar that can be met is {}.",
                     noun, risk_label(objective),
                     number_format(attainable)(risk_figure(objective, attainable)),
                     attainable_text(attainable, true));
}

std::string conflict_sentence(const nv::conflict& conflict, const nv::assortment& shop) {
  if (conflict.empty()) {
    return "No plan keeps all the limits, bounds and pack sizes, and there was no time to find which "
           "conflict.";
  }
  std::vector<std::string> rules;
  for (const std::size_t index : conflict.limits) {
    rules.push_back("the limit " + reading::in_quotes(shop.limits[index].name));
  }
  const auto add_rules = [&](std::string_view column, const std::vector<std::size_t>& products) {
    std::vector<std::string> names;
    for (const std::size_t index : products) {
      names.push_back(shop.names[index]);
    }
    if (!names.empty()) {
      rules.push_back(fmt::format("the {} of {}", column, reading::listed_in_quotes(names)));
    }
  };
  add_rules("min_order", conflict.min_orders);
  add_rules("max_order", conflict.max_orders);
  add_rules("pack_size", conflict.pack_sizes);
  if (rules.size() == 1) {
    return fmt::format("No plan can keep {}.", rules.front());
  }
  return fmt::format("No plan can keep all of these together: {}. Ease one of them.", fmt::join(rules, "; "));
}

std::string unbounded_sentence(std::string_view remedy) {
  return fmt::format(
      "There is no best order: by this goal, more is always better. Set {}, or use --objective mean-cvar.",
      remedy);
}

}  // namespace

std::string worst_days(const any_objective& objective) {
  return fmt::format("the worst {:.6g}% of days", 100 * (1 - beta_of(objective)));
}

std::string risk_label(const any_objective& objective) {
  return fmt::format("average {} on {}", loss_words(loss_of(objective)), worst_days(objective));
}

double risk_figure(const any_objective& objective, double cvar) {
  return is_about_profit(objective) ? -cvar : cvar;
}

std::string capitalised(std::string text) {
  text[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(text[0])));
  return text;
}

number_format money_format(double expected_profit, double tail_profit) {
  return number_format(std::max(std::abs(expected_profit), std::abs(tail_profit)));
}

std::string title_for(std::string_view subject, const background& about) {
  if (!about.days || !about.days->planned) {
    return std::string(subject);
  }
  return fmt::format("{} for {} {}", subject, weekday_name(*about.days->planned),
                     date_text(*about.days->planned));
}

std::string goal_sentence(const any_objective& objective, std::string_view label) {
  return fmt::format("{}: {}.", label,
                     std::visit([](const auto& goal) { return goal_words(goal); }, objective));
}

std::string history_sentence(const background& about) {
  return fmt::format("History: {}{}{}.", counted(about.days->count, "day"), span_words(*about.days),
                     weighting_words(about.asked.days));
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

std::string limits_sentence(const plan_answer& answer) {
  const auto binding =
      static_cast<std::size_t>(std::ranges::count(answer.effects, true, &nv::limit_effect::binds));
  if (binding == 0) {
    return "No limit holds the plan back.";
  }
  const bool gaps =
      std::ranges::any_of(answer.effects, [](const auto& effect) { return effect.binds && !effect.change; });
  return fmt::format(
      "{} of {} {} the plan back. The last two columns are the change in profit on planning again{} with "
      "that bound moved.{}",
      binding, counted(answer.effects.size(), "limit"), binding == 1 ? "holds" : "hold",
      answer.effects_ignore_packs ? ", without packs," : "",
      gaps ? " A ? marks a move that left no plan, or for which there was no time." : "");
}

std::string_view early_end_words(nv::status status) {
  switch (status) {
    case nv::status::time_limit:
      return "Time ran out";
    case nv::status::stopped:
      return "The search was stopped";
    default:
      return "The search gave up";
  }
}

std::string stall_advice(const request& asked) {
  const nv::solve_options& options = asked.solver.options;
  return options.gap || options.time_limit
             ? "Rounding error or the size of the search is the cause; a wider --gap may help."
             : "With packs, give --time-limit SECONDS to search for longer, or --gap to say how near is "
               "enough; without packs, rounding error is the cause.";
}

std::string proof_sentence(const plan_answer& answer) {
  const nv::plan& proof = answer.proof;
  const std::string figures = fmt::format("objective {:.10g}, gap {:.2g}, {} s", proof.objective + 0.0,
                                          proof.gap, amount_text(answer.solve_seconds));
  if (proof.status == nv::status::optimal) {
    return fmt::format("Proven optimal ({}).", figures);
  }
  const std::string opening =
      proof.status == nv::status::within_gap
          ? "This plan is within the gap allowed"
          : fmt::format("{}, so this is the best plan so far", early_end_words(proof.status));
  const std::string advice =
      proof.status == nv::status::stalled ? " " + stall_advice(answer.about.asked) : "";
  if (!std::isfinite(proof.bound)) {
    return fmt::format("{}; how far it is from the best is not known ({}).{}", opening, figures, advice);
  }
  return fmt::format("{}; no plan beats its objective by more than {:.4g} ({}).{}", opening,
                     std::abs(proof.bound - proof.objective), figures, advice);
}

std::string policies_sentence() {
  return "Both baselines keep the same limits and aim at average profit alone: \"classical\" over all "
         "earlier "
         "days alike, \"mean demand\" as if each day brought their average.";
}

std::string backtest_sentence(const backtest_answer& answer) {
  return fmt::format(
      "Each of {}{}, was planned from the days before it alone{}, and scored on what then sold.",
      counted(answer.about.days->count, "day"), span_words(*answer.about.days),
      weighting_words(answer.about.asked.days));
}

std::string backtest_verdict(const backtest_answer& answer) {
  const nv::policy_record& chosen = answer.result.chosen;
  const nv::policy_record& classical = answer.result.classical;
  const number_format money = money_format(chosen.mean_profit, chosen.tail_profit);
  return fmt::format("Beside the classical plans, the chosen ones earned {} on an average day and {} on {}.",
                     more_or_less(chosen.mean_profit - classical.mean_profit, money),
                     more_or_less(chosen.tail_profit - classical.tail_profit, money),
                     worst_days(answer.about.asked.objective));
}

std::string failure_sentence(const order_answer& answer) {
  if (answer.status == nv::status::unbounded) {
    return unbounded_sentence("--max-order");
  }
  return answer.best_attainable
             ? out_of_reach_sentence("order", answer.about.asked.objective, *answer.best_attainable)
             : "No multiple of --pack-size lies from --min-order to --max-order.";
}

std::string failure_sentence(const shop_answer& answer) {
  if (answer.status == nv::status::unbounded) {
    return unbounded_sentence("a limit or a max_order");
  }
  if (answer.status != nv::status::infeasible) {
    return fmt::format("{} before any plan was found.{}", early_end_words(answer.status),
                       answer.status == nv::status::stalled ? " " + stall_advice(answer.about.asked) : "");
  }
  if (answer.best_attainable) {
    return out_of_reach_sentence("plan", answer.about.asked.objective, *answer.best_attainable);
  }
  return conflict_sentence(answer.conflict, answer.shop);
}

}  // namespace planner
