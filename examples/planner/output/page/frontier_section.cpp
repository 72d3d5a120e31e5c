#include "planner/output/page/frontier_section.hpp"

#include <fmt/format.h>

#include <newsvendor/multi/continuous_relaxation.hpp>

#include "planner/output/page/chart.hpp"
#include "planner/output/page/html.hpp"
#include "planner/output/parts/sentences.hpp"
#include "planner/output/parts/terms.hpp"

namespace planner {
namespace {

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
