// The text and the page of `plan`.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <utility>

#include "planner/output/comparison.hpp"

namespace planner {
namespace {

constexpr std::size_t most_orders_of_a_chain = 200;

/// Whole numbers if all are, and otherwise decimals that line up.
std::function<std::string(double)> quantity_format(const Eigen::VectorXd& quantities) {
  if ((quantities.array() == quantities.array().round()).all()) {
    return amount_text;
  }
  return number_format(quantities.maxCoeff());
}

void add_quantities(table& figures, std::string heading, const Eigen::VectorXd& quantities) {
  const auto format = quantity_format(quantities);
  figures.add_column(std::move(heading), static_cast<std::size_t>(quantities.size()),
                     [&](std::size_t index) { return format(quantities[static_cast<Eigen::Index>(index)]); });
}

table orders_table(const plan_answer& answer) {
  const std::vector<nv::product>& products = answer.shop.products;
  const scored_plan& plan = answer.chosen ? *answer.chosen : answer.own->scored;
  table figures;
  const auto add_column_if = [&](std::string heading, const auto& applies, const auto& cell) {
    if (std::ranges::any_of(products, applies)) {
      figures.add_column(std::move(heading), products.size(), [&](std::size_t index) {
        return cell(products[index], static_cast<Eigen::Index>(index));
      });
    }
  };
  figures.add_column("Product", products.size(), [&](std::size_t index) { return answer.shop.names[index]; });
  add_quantities(figures, !answer.own ? "Order" : (answer.chosen ? "Best" : "Yours"), plan.orders);
  add_column_if(
      "Packs", [](const nv::product& item) { return item.pack_size > 0 && item.pack_size != 1; },
      [&](const nv::product& item, Eigen::Index row) {
        return item.pack_size > 0 && item.pack_size != 1
                   ? fmt::format("{} x {}", amount_text(plan.orders[row] / item.pack_size),
                                 exact_text(item.pack_size))
                   : "";
      });
  add_column_if(
      "On hand", [](const nv::product& item) { return item.on_hand > 0; },
      [](const nv::product& item, Eigen::Index) { return amount_text(item.on_hand); });
  add_column_if(
      "Minimum", [](const nv::product& item) { return item.min_if_ordered > 0; },
      [](const nv::product& item, Eigen::Index) {
        return item.min_if_ordered > 0 ? exact_text(item.min_if_ordered) : "";
      });
  add_column_if(
      "Yield", [](const nv::product& item) { return item.yield < 1; },
      [](const nv::product& item, Eigen::Index) { return item.yield < 1 ? percent_text(item.yield) : ""; });
  if (answer.own && answer.chosen) {
    add_quantities(figures, "Yours", answer.own->scored.orders);
  } else if (answer.classical) {
    add_quantities(figures, "Classical", answer.classical->orders);
  }
  add_quantities(figures, answer.about.forecast || answer.about.given ? "Forecast" : "Average demand",
                 plan.details.expected_sales + plan.details.expected_shortage);
  add_column_if(
      "Service level", [](const nv::product& item) { return item.min_service_level > 0; },
      [&](const nv::product&, Eigen::Index row) { return percent_text(plan.details.service_levels[row]); });
  add_column_if(
      "Fill rate", [](const nv::product& item) { return item.min_fill_rate > 0; },
      [&](const nv::product&, Eigen::Index row) { return percent_text(plan.details.fill_rates[row]); });
  if (!answer.shop.suppliers.empty() && !answer.shop.supplier_of.empty()) {
    figures.add_column("Supplier", products.size(),
                       [&](std::size_t index) { return answer.shop.supplier_of[index]; });
  }
  return figures;
}

/// What the plan earns, beside the user's own or else the classical one.
table outlook_table(const plan_answer& answer) {
  comparison<const scored_plan*> rows;
  if (answer.own) {
    rows.add_column("Your plan", &answer.own->scored);
  }
  if (answer.chosen) {
    rows.add_column(answer.own ? "Best plan" : "This plan", &*answer.chosen);
  }
  if (answer.classical && !answer.own) {
    rows.add_column("Classical", &*answer.classical);
  }
  add_outlook_rows(rows, answer.about.asked.objective);
  return std::move(rows).finished();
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

std::vector<card> plan_cards(const plan_answer& answer) {
  const outlook& figures = answer.chosen->figures;
  const number_format money = money_format(figures);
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

}  // namespace

std::string as_text(const plan_answer& answer) {
  std::string text = paragraph(title_for("Order plan", answer.about));
  text += paragraph(goal_sentence(answer.about.asked.objective));
  text += paragraph(history_sentence(answer.about));
  text += shops_text(answer);
  if (answer.shops.empty() || answer.shop.products.size() <= most_orders_of_a_chain) {
    text += '\n' + aligned(orders_table(answer));
  } else {
    text += '\n' + paragraph("The orders are too many to show here; --output and --json hold them all.");
  }
  text += suppliers_text(answer);
  text += '\n' + aligned(outlook_table(answer));
  text += answer.own ? own_plan_text(answer) : '\n' + paragraph(classical_sentence(answer));
  if (!answer.chosen) {
    return text;
  }
  if (answer.floors) {
    text += '\n' + paragraph(floors_sentence(answer));
  }
  return text + limits_text(answer) + '\n' + paragraph(proof_sentence(answer));
}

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
