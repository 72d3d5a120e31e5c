#include "planner/output/parts/tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include "planner/core/numbers.hpp"
#include "planner/output/parts/comparison.hpp"
#include "planner/output/parts/sentences.hpp"

namespace planner {
namespace {

/// The orders of more products than this do not fit beside a frontier.
constexpr std::size_t most_products_across = 7;

/// The rows for an order or a plan, both of which have an `outlook` called `figures`.
template <class Scored>
void add_outlook_rows(comparison<const Scored*>& rows, const any_objective& objective) {
  const auto of = [](double outlook::*figure) {
    return [figure](const Scored* one) { return one->figures.*figure; };
  };
  const number_format money =
      money_format(rows.first()->figures.expected_profit, rows.first()->figures.tail_profit);
  const bool penalised = rows.any_above_zero(of(&outlook::expected_penalty));
  rows.add_row("Profit on an average day", of(&outlook::expected_profit), money);
  if (penalised) {
    rows.add_row(penalty_label, of(&outlook::expected_penalty), money);
  }
  if (rows.any_above_zero(of(&outlook::fees))) {
    rows.add_row("  after delivery fees and fixed costs", of(&outlook::fees), money);
  }
  rows.add_row("Average profit on " + worst_days(objective), of(&outlook::tail_profit), money);
  if (penalised) {
    rows.add_row(penalty_label, of(&outlook::tail_penalty), money);
  }
  if (loss_of(objective) != nv::loss::net_loss) {
    rows.add_row(capitalised(risk_label(objective)), of(&outlook::cvar), money);
  }
  if (const auto* goal = std::get_if<nv::min_shortfall>(&objective)) {
    rows.add_row("Average shortfall below " + exact_text(goal->target), of(&outlook::shortfall), money);
  }
  if (std::holds_alternative<nv::min_maximal_loss>(objective)) {
    rows.add_row(
        loss_of(objective) == nv::loss::net_loss ? "Profit on the single worst day"
                                                 : "That cost on its worst day",
        [&](const Scored* one) { return risk_figure(objective, one->figures.maximal_loss); }, money);
  }
  rows.add_share("Days with a loss", of(&outlook::chance_of_loss));
  rows.add_share("Demand met", of(&outlook::fill_rate));
}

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

}  // namespace

table order_table(const order_answer& answer) {
  comparison<const scored_order*> rows;
  for (const auto& [heading, scored] : {std::pair{"Your order", &answer.given},
                                        {answer.given ? "Best order" : "This order", &answer.best},
                                        {"Classical", &answer.classical}}) {
    if (*scored) {
      rows.add_column(heading, &scored->value());
    }
  }
  const number_format units(std::max(rows.first()->order, rows.first()->expected_shortage));
  rows.add_row("Order", &scored_order::order, units);
  if (answer.distribution_free) {
    rows.add_row(
        "Guaranteed profit on an average day",
        [](const scored_order* one) { return one->figures.expected_profit; },
        number_format(rows.first()->figures.expected_profit));
  } else {
    add_outlook_rows(rows, answer.about.asked.objective);
    if (has_floor(answer.about.asked.product)) {
      rows.add_share("Days without running out", &scored_order::service_level);
    }
    rows.add_row("Left over on an average day", &scored_order::expected_leftovers, units);
  }
  return std::move(rows).finished();
}

table sensitivity_table(const order_answer& answer) {
  table figures{.header = {"Parameter", "Change in the order for each unit it rises"}};
  for (const auto& [parameter, rate] : answer.sensitivity) {
    figures.rows.push_back({parameter, rate == 0 ? "0" : fmt::format("{:+.4g}", rate)});
  }
  return figures;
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

}  // namespace planner
