// Each shop's part in the plan of a chain.

#include <fmt/format.h>

#include <algorithm>

#include "planner/output/topics.hpp"

namespace planner {
namespace {

constexpr std::size_t most_rows_of_a_chain = 40;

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

/// The most profitable shop comes first.
table shops_table(const plan_answer& answer) {
  std::vector<shop_summary> shops = answer.shops;
  std::ranges::stable_sort(shops, std::greater{},
                           [](const shop_summary& one) { return one.figures.expected_profit; });
  const number_format money = money_format(shops.front().figures);
  table figures{.header = {"Shop", "Units ordered", "Products", "Average day", "Worst days", "Demand met"}};
  for (const shop_summary& one : shops) {
    figures.rows.push_back({one.name, fmt::format("{:.0f}", one.units), std::to_string(one.products),
                            money(one.figures.expected_profit), money(one.figures.tail_profit),
                            percent_text(one.figures.fill_rate)});
  }
  return figures;
}

}  // namespace

std::string long_table(const plan_answer& answer, table figures, std::string_view noun) {
  const std::size_t rows = figures.rows.size();
  if (answer.shops.empty() || rows <= most_rows_of_a_chain) {
    return aligned(figures);
  }
  figures.rows.resize(most_rows_of_a_chain / 2);
  return aligned(figures) +
         fmt::format("  and {} more {}s, which --json holds\n", rows - figures.rows.size(), noun);
}

std::string shops_text(const plan_answer& answer) {
  return answer.shops.empty() ? ""
                              : '\n' + paragraph(chain_sentence(answer)) + '\n' +
                                    long_table(answer, shops_table(answer), "shop");
}

std::string shops_section(const plan_answer& answer) {
  if (answer.shops.empty()) {
    return {};
  }
  return html_section(
      "Summary by shop",
      html_paragraph(chain_sentence(answer)) + html_table(shops_table(answer), {}, table_budget), "wide");
}

}  // namespace planner
