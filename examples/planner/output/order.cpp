// The text of `order`.

#include <fmt/format.h>

#include <algorithm>

#include "planner/output/comparison.hpp"

namespace planner {
namespace {

std::string order_headline(const order_answer& answer) {
  const std::string title = title_for("Order", answer.about);
  if (answer.given) {
    return fmt::format("{}: {} (given by --at)", title, exact_text(answer.given->order));
  }
  const double order = answer.best->order;
  const double pack = answer.about.asked.product.pack_size;
  if (pack == 0 || pack == 1 || order == 0) {
    return fmt::format("{}: {}", title, amount_text(order));
  }
  return fmt::format("{}: {} ({} x {})", title, exact_text(order), amount_text(order / pack),
                     exact_text(pack));
}

/// The orders side by side, with what each earns.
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

/// What the floors cost beside the order without them.
std::string floors_sentence(const order_answer& answer) {
  const scored_order& best = *answer.best;
  const scored_order& freed = *answer.without_floors;
  if (best.order == freed.order) {
    return "The floors on service cost nothing: the best order without them meets them.";
  }
  if (answer.distribution_free) {
    return fmt::format(
        "The floors on service, which hold for any such demand, move the order from {}. It guarantees {}.",
        amount_text(freed.order),
        more_or_less(best.figures.expected_profit - freed.figures.expected_profit,
                     number_format(best.figures.expected_profit)));
  }
  return fmt::format(
      "The floors on service move the order from {}. Beside the best order without them, the best with "
      "them earns {}.",
      amount_text(freed.order),
      earnings_words(best.figures.expected_profit - freed.figures.expected_profit,
                     best.figures.tail_profit - freed.figures.tail_profit, money_format(best.figures),
                     answer.about.asked.objective));
}

}  // namespace

std::string as_text(const order_answer& answer) {
  const any_objective& objective = answer.about.asked.objective;
  std::string text = paragraph(order_headline(answer));
  text += paragraph(
      answer.distribution_free
          ? "Goal: the most average profit that any demand with this mean and spread must give (Scarf)."
          : goal_sentence(objective));
  if (answer.about.days) {
    text += paragraph(history_sentence(answer.about));
  }
  text += '\n' + aligned(order_table(answer));
  if (answer.classical && answer.best && !answer.given) {
    text +=
        '\n' + paragraph(trade_sentence("order", objective, answer.best->figures, answer.classical->figures));
  }
  if (answer.without_floors) {
    text += '\n' + paragraph(floors_sentence(answer));
  }
  if (const std::optional<forecast_used>& forecast = answer.about.forecast) {
    text += forecast_text(*forecast, {answer.about.asked.product_name()});
  }
  if (!answer.sensitivity.empty()) {
    text += '\n' + aligned(sensitivity_table(answer));
  }
  return text;
}

}  // namespace planner
