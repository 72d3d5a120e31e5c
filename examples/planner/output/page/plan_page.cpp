#include <fmt/format.h>

#include <algorithm>

#include "planner/core/wording.hpp"
#include "planner/output/output.hpp"
#include "planner/output/page/forecast_sections.hpp"
#include "planner/output/page/frontier_section.hpp"
#include "planner/output/page/histogram.hpp"
#include "planner/output/page/html.hpp"
#include "planner/output/parts/chain.hpp"
#include "planner/output/parts/days.hpp"
#include "planner/output/parts/limits.hpp"
#include "planner/output/parts/own_plan.hpp"
#include "planner/output/parts/sentences.hpp"
#include "planner/output/parts/tables.hpp"
#include "planner/output/parts/terms.hpp"

namespace planner {
namespace {

/// A longer table scrolls on a screen, and goes last on paper.
constexpr std::size_t most_rows_in_view = 13;

std::vector<card> plan_cards(const plan_answer& answer) {
  const outlook& figures = answer.chosen->figures;
  const number_format money = money_format(figures.expected_profit, figures.tail_profit);
  const auto profit_card = [&](std::string label, double outlook::*profit) {
    const double beside = answer.classical ? figures.*profit - answer.classical->figures.*profit : 0;
    return card{.label = std::move(label),
                .figure = money(figures.*profit),
                .remark = answer.classical ? money.change(beside) + " beside the classical plan" : ""};
  };
  return {profit_card("Profit on an average day", &outlook::expected_profit),
          profit_card("Average profit on " + worst_days(answer.about.asked.objective), &outlook::tail_profit),
          {.label = "Demand met",
           .figure = percent_text(figures.fill_rate),
           .remark = answer.classical
                         ? percent_text(answer.classical->figures.fill_rate) + " with the classical plan"
                         : ""}};
}

std::string orders_section(const plan_answer& answer) {
  const Eigen::VectorXd& orders = answer.chosen->orders;
  const Eigen::VectorXd gauges = orders / std::max(orders.maxCoeff(), std::numeric_limits<double>::min());
  const std::size_t products = answer.shop.products.size();
  const bool is_long = products > most_rows_in_view;
  const std::string summary = fmt::format("{}, of which {} are ordered, in the order of the products file.",
                                          counted(products, "product"), (orders.array() > 0).count());
  return html_section("Orders",
                      html_paragraph(is_long ? summary : "") +
                          html_table(orders_table(answer), {gauges.begin(), gauges.end()},
                                     answer.shops.empty() ? std::string::npos : table_budget),
                      is_long ? "long" : "");
}

std::string outlook_section(const plan_answer& answer) {
  return html_section("What it earns", html_table(outlook_table(answer)) +
                                           html_paragraph(answer.own ? own_plan_sentence(answer)
                                                                     : classical_sentence(answer)) +
                                           html_paragraph(answer.floors ? floors_sentence(answer) : ""));
}

std::string shops_section(const plan_answer& answer) {
  if (answer.shops.empty()) {
    return {};
  }
  return html_section(
      "Summary by shop",
      html_paragraph(chain_sentence(answer)) + html_table(shops_table(answer), {}, table_budget), "wide");
}

std::string suppliers_section(const plan_answer& answer) {
  if (answer.shop.suppliers.empty()) {
    return {};
  }
  return html_section("Suppliers",
                      html_paragraph("The value of each order at cost, and the fee for its delivery.") +
                          html_table(suppliers_table(answer.shop, *answer.chosen), {}, table_budget));
}

std::string own_plan_section(const plan_answer& answer) {
  if (!answer.own) {
    return {};
  }
  return html_section("Your plan", html_paragraph(rules_sentence(*answer.own)) +
                                       (answer.own->breaches.empty() ? "" : html_list(broken_rules(answer))) +
                                       (answer.own->changes.empty()
                                            ? ""
                                            : html_paragraph(changes_sentence(*answer.own)) +
                                                  html_table(changes_table(answer), {}, table_budget / 4)));
}

std::string histogram_section(const plan_answer& answer) {
  const auto series_of = [](std::string name, std::string_view style, const scored_plan& scored) {
    return profit_series{.name = std::move(name),
                         .style = style,
                         .profits = scored.details.profits,
                         .average = scored.figures.expected_profit,
                         .tail_average = scored.figures.tail_profit};
  };
  std::vector<profit_series> series{series_of("This plan", "chosen", *answer.chosen)};
  if (answer.own) {
    series.push_back(series_of("Your plan", "delivered", answer.own->scored));
  } else if (answer.classical) {
    series.push_back(series_of("Classical plan", "classical", *answer.classical));
  }
  const any_objective& objective = answer.about.asked.objective;
  return html_section("Good days and bad days",
                      html_paragraph(answer.about.forecast || answer.about.given
                                         ? "What the orders would earn in each scenario of the forecast."
                                         : "What the orders would have earned on each day of the history.") +
                          profit_histograms(series, answer.probabilities, 1 - beta_of(objective)) +
                          html_legend({{"tail", capitalised(worst_days(objective))}}));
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

}  // namespace

std::string as_html(const plan_answer& answer) {
  page_parts page{
      .title = title_for("Order plan", answer.about),
      .introduction = {goal_sentence(answer.about.asked.objective) + ' ' + history_sentence(answer.about)},
      .cards = plan_cards(answer),
      .warnings = answer.about.warnings,
      .sections_html = shops_section(answer) + orders_section(answer) + outlook_section(answer) +
                       own_plan_section(answer) + suppliers_section(answer) + forecast_sections(answer) +
                       histogram_section(answer) +
                       (answer.about.asked.each_shop ? "" : frontier_section(answer)) +
                       limits_section(answer),
      .small_print = answer.about.notes};
  (answer.status == nv::status::optimal ? page.small_print : page.introduction)
      .push_back(proof_sentence(answer));
  return html_page(page);
}

}  // namespace planner
