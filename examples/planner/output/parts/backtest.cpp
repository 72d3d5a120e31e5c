#include "planner/output/parts/backtest.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <utility>

#include "planner/output/parts/comparison.hpp"
#include "planner/output/parts/days.hpp"
#include "planner/output/parts/sentences.hpp"

namespace planner {

std::vector<named_policy> policies_of(const nv::backtest_result& result) {
  std::vector<named_policy> policies{{"chosen", "Chosen", &result.chosen},
                                     {"classical", "Classical", &result.classical},
                                     {"mean_demand", "Mean demand", &result.mean_demand}};
  if (result.delivered) {
    policies.push_back({"delivered", "Delivered", &*result.delivered});
  }
  return policies;
}

std::string backtest_sentence(const backtest_answer& answer) {
  const request& asked = answer.about.asked;
  return fmt::format(
      "Each of {}, was planned {}from the {}s {}before it alone{}, and scored on what then sold.{}{}",
      days_words(*answer.about.days), asked.days.forecast ? "by a forecast " : "",
      answer.about.days->row_noun(),
      asked.days_ahead > 1 ? fmt::format("at least {} ", answer.about.days->span_words(asked.days_ahead))
                           : "",
      method_words(asked.days),
      asked.closed_loop ? " Of those days, each way of planning saw only what its own orders let it sell."
                        : "",
      cover_sentence(answer.about));
}

table backtest_table(const backtest_answer& answer) {
  using record = nv::policy_record;
  const any_objective& objective = answer.about.asked.objective;
  const number_format money =
      money_format(answer.result.chosen.mean_profit, answer.result.chosen.tail_profit);
  comparison<const record*> rows;
  for (const named_policy& policy : policies_of(answer.result)) {
    rows.add_column(std::string(policy.heading), policy.record);
  }
  rows.add_row("Profit on an average day", &record::mean_profit, money);
  if (rows.any_above_zero(&record::mean_shortage_penalty)) {
    rows.add_row(penalty_label, &record::mean_shortage_penalty, money);
  }
  rows.add_row("Average profit on " + worst_days(objective), &record::tail_profit, money);
  rows.add_row(
      "Profit on the single worst day", [](const record* one) { return one->profits.minCoeff(); }, money);
  rows.add_row("Average cost of leftovers and lost sales", &record::mean_total_cost, money);
  if (loss_of(objective) != nv::loss::net_loss) {
    rows.add_row(capitalised(risk_label(objective)), &record::cvar, money);
  }
  rows.add_share("Days worse than their value-at-risk", &record::breach_rate);
  return std::move(rows).finished();
}

std::string backtest_verdict(const backtest_answer& answer) {
  const nv::policy_record& chosen = answer.result.chosen;
  const number_format money = money_format(chosen.mean_profit, chosen.tail_profit);
  const auto beside = [&](std::string_view others, const nv::policy_record& other) {
    return fmt::format("Beside {}, the chosen ones earned {} on an average day and {} on {}.", others,
                       more_or_less(chosen.mean_profit - other.mean_profit, money),
                       more_or_less(chosen.tail_profit - other.tail_profit, money),
                       worst_days(answer.about.asked.objective));
  };
  return beside("the classical plans", answer.result.classical) +
         (answer.result.delivered ? ' ' + beside("the shop's own orders", *answer.result.delivered) : "");
}

std::string breach_sentence(const backtest_answer& answer) {
  const request& asked = answer.about.asked;
  const nv::policy_record& chosen = answer.result.chosen;
  const std::string figures = fmt::format(
      "A plan's value-at-risk marks where {} begin. The chosen plans did worse than theirs on {} of {} days, "
      "or {}; chance alone gives {} to {}.",
      worst_days(asked.objective), chosen.breached.count(), chosen.breached.size(),
      percent_text(chosen.breach_rate), percent_text(chosen.breach_rate_low),
      percent_text(chosen.breach_rate_high));
  switch (chosen.verdict) {
    case nv::risk_verdict::understated:
      return fmt::format("The risk figure did not hold: bad days came too often. {}{}", figures,
                         asked.days.forecast ? "" : " Past days are a poor guide here; try --forecast.");
    case nv::risk_verdict::overstated:
      return "The risk figure was too cautious: bad days came more rarely than it said. " + figures;
    case nv::risk_verdict::held:
      break;
  }
  return fmt::format("The risk figure held{}. {}",
                     chosen.breach_rate_low > 0 ? "" : ", as far as so few days can show", figures);
}

std::string policies_sentence(const backtest_answer& answer) {
  return fmt::format(
      "Both baselines keep the same limits and aim at average profit alone: \"classical\" over all "
      "earlier days alike, \"mean demand\" as if each day brought their average, with no margin for risk.{}",
      answer.result.delivered
          ? " \"Delivered\" is what the shop really did. Its lost sales are unseen, since nobody recorded "
            "demand beyond what was delivered; so this comparison flatters it, and gives a larger order no "
            "credit."
          : "");
}

}  // namespace planner
