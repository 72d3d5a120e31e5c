// The sentences that several topics share.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "planner/output/topics.hpp"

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

std::string_view weekday_name(std::chrono::sys_days day) {
  constexpr std::array<std::string_view, 7> names{"Sunday",   "Monday", "Tuesday", "Wednesday",
                                                  "Thursday", "Friday", "Saturday"};
  return names[std::chrono::weekday{day}.c_encoding()];
}

std::string day_words(std::chrono::sys_days day) {
  return fmt::format("{} {}", weekday_name(day), date_text(day));
}

}  // namespace

std::string goal_sentence(const any_objective& objective, std::string_view label) {
  return fmt::format("{}: {}.", label,
                     std::visit([](const auto& goal) { return goal_words(goal); }, objective));
}

std::string more_or_less(double change, const number_format& money) {
  return money.vanishes(change) ? "the same" : money(std::abs(change)) + (change > 0 ? " more" : " less");
}

std::string earnings_words(double average, double tail, const number_format& money,
                           const any_objective& objective) {
  return fmt::format("{} on an average day and {} on {}", more_or_less(average, money),
                     more_or_less(tail, money), worst_days(objective));
}

std::string trade_sentence(std::string_view noun, const any_objective& objective, const outlook& chosen,
                           const outlook& classical) {
  return fmt::format(
      "The classical {0} aims at average profit alone. Beside it, this {0} earns {1}.", noun,
      earnings_words(chosen.expected_profit - classical.expected_profit,
                     chosen.tail_profit - classical.tail_profit, money_format(chosen), objective));
}

std::string title_for(std::string_view subject, const background& about) {
  if (!about.days || !about.days->planned) {
    return std::string(subject);
  }
  const std::chrono::sys_days first = *about.days->planned;
  const std::chrono::sys_days last = first + std::chrono::days{about.asked.days.cover_days - 1};
  return fmt::format("{} for {}{}", subject, day_words(first), last > first ? " to " + day_words(last) : "");
}

std::string days_words(const days_used& days) {
  const std::string count = days.run_length > 1 ? fmt::format("{} of {}", counted(days.count, "run"),
                                                              days.span_words(days.run_length))
                                                : counted(days.count, days.row_noun());
  if (!days.first || !days.last) {
    return count;
  }
  return fmt::format("{}, {} to {}", count, date_text(*days.first),
                     date_text(*days.last + std::chrono::days{days.run_length - 1}));
}

std::string method_words(const day_choice& choice) {
  std::vector<std::string> rules;
  if (choice.same_weekday) {
    rules.emplace_back("the same weekday only");
  }
  if (!choice.features.empty()) {
    rules.push_back((choice.forecast ? "allowing for " : "the nearest in ") + listed(choice.features));
  }
  if (choice.skip_closed_days) {
    rules.emplace_back("closed days left out");
  }
  if (choice.half_life) {
    rules.push_back(fmt::format("weights halved every {} days", exact_text(*choice.half_life)));
  }
  return rules.empty() ? "" : fmt::format(" ({})", fmt::join(rules, "; "));
}

std::string history_sentence(const background& about) {
  const day_choice& choice = about.asked.days;
  if (about.given) {
    return fmt::format("Forecast: {} in {}{}{}{}.{}", about.given->layout, about.asked.forecast_file.name,
                       about.given->method.empty() ? "" : ", ", about.given->method, method_words(choice),
                       cover_sentence(about));
  }
  std::string sentence =
      fmt::format("{} {}{}.", about.forecast ? "Forecast: learnt from" : "History:", days_words(*about.days),
                  method_words(choice));
  if (about.forecast && about.forecast->demand.days_ahead > (about.days->weekly ? 7 : 1)) {
    sentence += fmt::format(" It looks {} ahead.", about.days->span_words(about.forecast->demand.days_ahead));
  }
  if (about.forecast && about.forecast->sell_outs > 0) {
    sentence += fmt::format(" Demand counts as at least the sales in {}.",
                            counted(about.forecast->sell_outs, "sell-out"));
  }
  return sentence + cover_sentence(about);
}

std::string cover_sentence(const background& about) {
  const day_choice& choice = about.asked.days;
  if (choice.cover_days == 1 && about.days->weekly) {
    return " The rows are weekly, so each \"day\" in the figures is a week.";
  }
  return choice.cover_days > 1
             ? fmt::format(" One order serves {} days, so each \"day\" in the figures is such a run.",
                           choice.cover_days)
             : "";
}

std::string_view indivisible_words(const nv::assortment& shop) {
  const bool other_terms =
      !shop.suppliers.empty() || std::ranges::any_of(shop.products, [](const nv::product& item) {
        return item.min_if_ordered > 0 || item.fixed_cost > 0;
      });
  const bool whole_units =
      std::ranges::all_of(shop.products, [](const nv::product& item) { return item.pack_size == 1; });
  if (other_terms) {
    return "packs, minimums and fees";
  }
  return whole_units ? "whole units" : "packs";
}

}  // namespace planner
