// The text of `frontier`, and the frontier on a plan's page.

#include <fmt/format.h>

#include <algorithm>

#include <newsvendor/multi/continuous_relaxation.hpp>

#include "planner/output/topics.hpp"

namespace planner {
namespace {

/// The orders of more products than this do not fit beside a frontier.
constexpr std::size_t most_products_across = 7;

table frontier_table(const frontier_answer& answer) {
  const any_objective& objective = answer.about.asked.objective;
  const number_format money = money_format(answer.points.back().expected_profit, answer.points.back().cvar);
  const number_format units(answer.points.back().orders.maxCoeff());
  const bool with_orders = answer.shop.names.size() <= most_products_across;
  table figures{.header = {"Plan", "Average day", "Worst days"}};
  if (with_orders) {
    figures.header.insert(figures.header.end(), answer.shop.names.begin(), answer.shop.names.end());
  }
  const auto add_plan = [&](std::string label, const nv::plan& point) {
    table::row& row = figures.rows.emplace_back(table::row{std::move(label), money(point.expected_profit),
                                                           money(risk_figure(objective, point.cvar))});
    if (with_orders) {
      std::ranges::transform(point.orders, std::back_inserter(row), units);
    }
  };
  for (const nv::plan& point : answer.points) {
    add_plan(std::to_string(figures.rows.size() + 1), point);
  }
  if (answer.chosen) {
    add_plan("Chosen", *answer.chosen);
  }
  return figures;
}

std::string frontier_chart(const plan_answer& answer) {
  struct dot {
    chart_point place;
    std::string_view style;
    std::string_view name;
  };
  const any_objective& objective = answer.about.asked.objective;
  const auto place_of = [&](const auto& figures) {
    return chart_point{.x = risk_figure(objective, figures.cvar), .y = figures.expected_profit};
  };
  std::vector<chart_point> curve;
  std::vector<dot> dots;
  for (const nv::plan& point : answer.frontier) {
    dots.push_back({curve.emplace_back(place_of(point)), "frontier", "Another plan"});
  }
  std::vector<legend_entry> legend{{"chosen", "This plan"}, {"frontier", "Other best plans"}};
  if (answer.classical) {
    dots.push_back({place_of(answer.classical->figures), "classical large", "Classical plan"});
    legend.insert(legend.begin() + 1, {"classical", "Classical plan"});
  }
  dots.push_back({place_of(answer.chosen->figures), "chosen large", "This plan"});

  std::vector<double> risks;
  std::vector<double> profits;
  for (const dot& one : dots) {
    risks.push_back(one.place.x);
    profits.push_back(one.place.y);
  }
  chart picture(axis_around(risks, capitalised(risk_label(objective))),
                axis_around(profits, "Profit on an average day"));
  picture.add_line(curve, "frontier");
  const number_format money = money_format(profits.back(), risks.back());
  for (const auto& [place, style, name] : dots) {
    picture.add_dot(place, style,
                    fmt::format("{}: average day {}, worst days {}", name, money(place.y), money(place.x)));
  }
  return picture.html("The frontier of average profit against the worst days, with this plan on it") +
         html_legend(legend);
}

}  // namespace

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

std::string frontier_section(const plan_answer& answer) {
  const std::string remark =
      answer.frontier.empty()
          ? "The frontier of other plans could not be drawn in the time allowed, or has no end."
          : fmt::format("The frontier: no plan beats this curve on both counts.{}",
                        nv::is_continuous(answer.shop)
                            ? ""
                            : fmt::format(" It ignores {}, so the plan may fall short of it.",
                                          indivisible_words(answer.shop)));
  return html_section("The price of safety", html_paragraph(remark) + frontier_chart(answer));
}

}  // namespace planner
