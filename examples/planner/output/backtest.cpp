// What a backtest compared, and what came of it.

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "planner/output/comparison.hpp"

namespace planner {
namespace {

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

/// How the chosen plans did beside the others.
std::string backtest_verdict(const backtest_answer& answer) {
  const nv::policy_record& chosen = answer.result.chosen;
  const number_format money = money_format(chosen.mean_profit, chosen.tail_profit);
  const auto beside = [&](std::string_view others, const nv::policy_record& other) {
    return fmt::format(
        "Beside {}, the chosen ones earned {}.", others,
        earnings_words(chosen.mean_profit - other.mean_profit, chosen.tail_profit - other.tail_profit, money,
                       answer.about.asked.objective));
  };
  return beside("the classical plans", answer.result.classical) +
         (answer.result.delivered ? ' ' + beside("the shop's own orders", *answer.result.delivered) : "");
}

/// Whether the chosen plans' value-at-risk came true.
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

std::vector<profit_series> policy_series(const nv::backtest_result& result) {
  std::vector<profit_series> series;
  for (const auto& [key, heading, record] : policies_of(result)) {
    series.push_back({.name = std::string(heading),
                      .style = key,
                      .profits = record->profits,
                      .average = record->mean_profit,
                      .tail_average = record->tail_profit});
  }
  return series;
}

std::vector<card> backtest_cards(const backtest_answer& answer) {
  const nv::policy_record& chosen = answer.result.chosen;
  const number_format money = money_format(chosen.mean_profit, chosen.tail_profit);
  const auto card_of = [&](std::string label, double nv::policy_record::*figure) {
    return card{.label = std::move(label),
                .figure = money(chosen.*figure),
                .remark = money.change(chosen.*figure - answer.result.classical.*figure) +
                          " beside the classical plans"};
  };
  return {card_of("Profit on an average day", &nv::policy_record::mean_profit),
          card_of("Average profit on " + worst_days(answer.about.asked.objective),
                  &nv::policy_record::tail_profit),
          card_of("Average cost of leftovers and lost sales", &nv::policy_record::mean_total_cost),
          {.label = "Days worse than their value-at-risk",
           .figure = percent_text(chosen.breach_rate),
           .remark = percent_text(1 - beta_of(answer.about.asked.objective)) + " was promised"}};
}

std::string lead_section(const backtest_answer& answer, const std::vector<profit_series>& series) {
  std::vector<std::vector<chart_point>> lines;
  std::vector<legend_entry> legend;
  std::vector<double> totals{0};
  for (const profit_series& one : series) {
    std::vector<chart_point>& line = lines.emplace_back(1);
    for (const double lead : Eigen::VectorXd(one.profits - answer.result.classical.profits)) {
      line.push_back({.x = line.back().x + 1, .y = line.back().y + lead});
      totals.push_back(line.back().y);
    }
    legend.push_back({one.style, one.name});
  }
  chart picture(day_axis(answer.day_names),
                axis_around(totals, "Profit so far, less that of the classical plans"));
  for (std::size_t index = lines.size(); index-- > 0;) {
    picture.add_line(lines[index], series[index].style);
  }
  return html_section(
      "Day by day", html_paragraph("Above the grey line, a way of planning is ahead of the classical one.") +
                        picture.html("Running total of profit beside the classical plans", "tall") +
                        html_legend(legend));
}

/// The share of days so far that were breaches. The first few days are left out, as one breach is all of
/// them.
std::vector<chart_point> running_breach_rate(const nv::policy_record& record) {
  const Eigen::Index first_shown = std::min<Eigen::Index>(20, record.breached.size() / 4);
  std::vector<chart_point> line;
  double breaches = 0;
  for (Eigen::Index day = 0; day < record.breached.size(); ++day) {
    breaches += record.breached[day] ? 1 : 0;
    if (day >= first_shown) {
      line.push_back(
          {.x = static_cast<double>(day) + 0.5, .y = 100 * breaches / static_cast<double>(day + 1)});
    }
  }
  return line;
}

std::string breach_section(const backtest_answer& answer) {
  const nv::policy_record& chosen = answer.result.chosen;
  const double promised = 100 * (1 - beta_of(answer.about.asked.objective));
  const std::vector<chart_point> own = running_breach_rate(chosen);
  const std::vector<chart_point> classical = running_breach_rate(answer.result.classical);
  const double highest = std::max({2 * promised, std::ranges::max(own, {}, &chart_point::y).y,
                                   std::ranges::max(classical, {}, &chart_point::y).y});
  chart picture(day_axis(answer.day_names),
                axis_around({0, highest}, "Days so far that were worse than their value-at-risk, in %"));
  picture.add_line({{0, promised}, {static_cast<double>(answer.day_names.size()), promised}}, "promise");
  picture.add_line(classical, "classical");
  picture.add_line(own, "chosen");
  const number_format money = money_format(chosen.mean_profit, chosen.tail_profit);
  const any_objective& objective = answer.about.asked.objective;
  for (Eigen::Index day = 0; const std::string& name : answer.day_names) {
    if (chosen.breached[day]) {
      picture.add_dot(
          {static_cast<double>(day) + 0.5, 0}, "tail",
          fmt::format("{}: {} against {}", name, money(risk_figure(objective, chosen.losses[day])),
                      money(risk_figure(objective, chosen.values_at_risk[day]))));
    }
    ++day;
  }
  return html_section("Did the risk figure hold?",
                      html_paragraph(breach_sentence(answer)) + picture.html("The breach rate over time") +
                          html_legend({{"chosen", "Chosen"},
                                       {"classical", "Classical"},
                                       {"promise", "Promised"},
                                       {"tail", "A breach by the chosen plan"}}),
                      "wide");
}

}  // namespace

std::vector<named_policy> policies_of(const nv::backtest_result& result) {
  std::vector<named_policy> policies{{"chosen", "Chosen", &result.chosen},
                                     {"classical", "Classical", &result.classical},
                                     {"mean_demand", "Mean demand", &result.mean_demand}};
  if (result.delivered) {
    policies.push_back({"delivered", "Delivered", &*result.delivered});
  }
  return policies;
}

std::string as_text(const backtest_answer& answer) {
  std::string text = paragraph("Backtest");
  text += paragraph(goal_sentence(answer.about.asked.objective));
  text += paragraph(backtest_sentence(answer));
  text += '\n' + aligned(backtest_table(answer));
  text += '\n' + paragraph(backtest_verdict(answer)) + paragraph(policies_sentence(answer));
  return text + '\n' + paragraph(breach_sentence(answer));
}

std::string as_html(const backtest_answer& answer) {
  const any_objective& objective = answer.about.asked.objective;
  const std::vector<profit_series> series = policy_series(answer.result);
  const Eigen::Index days = answer.result.chosen.profits.size();
  const Eigen::VectorXd alike = Eigen::VectorXd::Constant(days, 1 / static_cast<double>(days));
  const std::string results = html_table(backtest_table(answer)) + html_paragraph(backtest_verdict(answer)) +
                              html_paragraph(policies_sentence(answer));
  const std::string histograms = profit_histograms(series, alike, 1 - beta_of(objective)) +
                                 html_legend({{"tail", capitalised(worst_days(objective))}});
  return html_page({.title = "Backtest",
                    .introduction = {goal_sentence(objective) + ' ' + backtest_sentence(answer)},
                    .cards = backtest_cards(answer),
                    .warnings = answer.about.warnings,
                    .sections_html = html_section("What each way of planning earned", results, "wide") +
                                     html_section("Good days and bad days", histograms) +
                                     lead_section(answer, series) + breach_section(answer),
                    .small_print = answer.about.notes});
}

}  // namespace planner
