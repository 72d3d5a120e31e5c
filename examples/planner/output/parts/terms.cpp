#include "planner/output/parts/terms.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "planner/core/wording.hpp"
#include "planner/output/parts/sentences.hpp"

namespace planner {
namespace {

std::string floors_cost_words(std::string_view noun, const background& about, const outlook& chosen,
                              double expected_profit, double tail_profit) {
  const number_format money = money_format(chosen.expected_profit, chosen.tail_profit);
  return fmt::format(
      "Beside the best {0} without them, the best with them earns {1} on an average day and {2} on {3}.",
      noun, more_or_less(expected_profit, money), more_or_less(tail_profit, money),
      worst_days(about.asked.objective));
}

}  // namespace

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

table suppliers_table(const nv::assortment& shop, const scored_plan& plan) {
  const number_format money;
  table figures{.header = {"Supplier", "Value", "Fee", "Minimum", "Free from"}};
  for (std::size_t index = 0; const nv::supplier& source : shop.suppliers) {
    const nv::supplier_order& order = plan.details.suppliers[index++];
    figures.rows.push_back(
        {source.name, order.placed ? money(order.value) : "no order", order.placed ? money(order.fee) : "",
         source.min_value > 0 ? money(source.min_value) : "",
         source.delivery_fee > 0 && std::isfinite(source.free_from) ? money(source.free_from) : ""});
  }
  return figures;
}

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
  return fmt::format("The floors on service move the order from {}. {}", amount_text(freed.order),
                     floors_cost_words("order", answer.about, best.figures,
                                       best.figures.expected_profit - freed.figures.expected_profit,
                                       best.figures.tail_profit - freed.figures.tail_profit));
}

std::string floors_sentence(const plan_answer& answer) {
  const nv::service_cost& cost = *answer.floors;
  if (!cost.change) {
    return "There was no time to find what the floors on service cost.";
  }
  if (cost.binding.empty()) {
    return "The floors on service cost nothing: the best plan without them meets them.";
  }
  std::vector<std::string> names;
  for (const std::size_t index : cost.binding) {
    names.push_back(answer.shop.names[index]);
  }
  return fmt::format("The floors on service raise the order of {}. {}", listed_in_quotes(names),
                     floors_cost_words("plan", answer.about, answer.chosen->figures,
                                       cost.change->expected_profit, cost.change->tail_profit));
}

}  // namespace planner
