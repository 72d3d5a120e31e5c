#include "planner/output/parts/chain.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "planner/core/wording.hpp"
#include "planner/output/parts/sentences.hpp"

namespace planner {

std::string chain_sentence(const plan_answer& answer) {
  const std::string size = fmt::format("{} with {} in all", counted(answer.shops.size(), "shop"),
                                       counted(answer.shop.products.size(), "product"));
  if (answer.about.asked.each_shop) {
    return size +
           ", each planned for its own worst days. The objective is the sum of theirs; the other totals are "
           "those of the chain, whose worst days are not every shop's.";
  }
  return fmt::format(
      "{}, planned as one for the chain's worst days. A shop's worst days are its own, and do not add up to "
      "the chain's.{}",
      size, answer.chosen->details.delivery_fees > 0 ? " The shops' profits are before delivery fees." : "");
}

table shops_table(const plan_answer& answer) {
  std::vector<shop_summary> shops = answer.shops;
  std::ranges::stable_sort(shops, std::greater{},
                           [](const shop_summary& one) { return one.figures.expected_profit; });
  const number_format money =
      money_format(shops.front().figures.expected_profit, shops.front().figures.tail_profit);
  table figures{.header = {"Shop", "Units ordered", "Products", "Average day", "Worst days", "Demand met"}};
  for (const shop_summary& one : shops) {
    figures.rows.push_back({one.name, fmt::format("{:.0f}", one.units), std::to_string(one.products),
                            money(one.figures.expected_profit), money(one.figures.tail_profit),
                            percent_text(one.figures.fill_rate)});
  }
  return figures;
}

}  // namespace planner
