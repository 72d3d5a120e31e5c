#include "planner/output/output.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "planner/output/csv.hpp"
#include "planner/output/parts/backtest.hpp"

namespace planner {
namespace {

/// The products of each supplier in turn, and then those that have none.
std::vector<std::vector<std::size_t>> by_supplier(const nv::assortment& shop, bool grouped) {
  std::map<std::string_view, std::size_t> places;
  for (std::size_t index = 0; grouped && index < shop.suppliers.size(); ++index) {
    places.emplace(shop.suppliers[index].name, index);
  }
  std::vector<std::vector<std::size_t>> groups(places.size() + 1);
  for (std::size_t index = 0; index < shop.products.size(); ++index) {
    const auto found = shop.supplier_of.empty() ? places.end() : places.find(shop.supplier_of[index]);
    groups[found == places.end() ? places.size() : found->second].push_back(index);
  }
  return groups;
}

}  // namespace

std::string as_csv(const inspect_answer& answer) {
  const bool by_shop = std::ranges::any_of(answer.survey.products,
                                           [](const product_survey& item) { return !item.shop.empty(); });
  csv_writer sheet(
      {.separator = answer.survey.separator, .decimal_comma = answer.survey.decimal == decimal_mark::comma});
  (by_shop ? sheet.text("shop") : sheet).text("product").text("price").text("cost").end_row();
  for (const product_survey& item : answer.survey.products) {
    (by_shop ? sheet.text(item.shop) : sheet).text(name_within_shop(item));
    (item.price ? sheet.number(*item.price) : sheet.text("")).text("").end_row();
  }
  return sheet.file();
}

std::string as_csv(const plan_answer& answer) {
  const nv::assortment& shop = answer.shop;
  const bool packed = has_packs(shop);
  const bool grouped = !answer.about.asked.suppliers.empty();
  csv_writer sheet(answer.dialect);
  sheet.text("product").text("order");
  if (packed) {
    sheet.text("packs");
  }
  if (grouped) {
    sheet.text("value").text("supplier").text("supplier_value").text("delivery_fee");
  }
  sheet.end_row();
  for (std::size_t source = 0; const std::vector<std::size_t>& group : by_supplier(shop, grouped)) {
    for (const std::size_t index : group) {
      const nv::product& item = shop.products[index];
      const double order = answer.chosen->orders[static_cast<Eigen::Index>(index)];
      sheet.text(shop.names[index]).number(order);
      if (item.pack_size > 0) {
        sheet.number(std::round(order / item.pack_size));
      } else if (packed) {
        sheet.text("");
      }
      if (grouped && source < shop.suppliers.size()) {
        const nv::supplier_order& whole = answer.chosen->details.suppliers[source];
        sheet.number(order * item.cost)
            .text(shop.suppliers[source].name)
            .number(whole.value)
            .number(whole.fee);
      } else if (grouped) {
        sheet.number(order * item.cost).text("").text("").text("");
      }
      sheet.end_row();
    }
    ++source;
  }
  return sheet.file();
}

std::string as_csv(const frontier_answer& answer) {
  csv_writer sheet(answer.dialect);
  sheet.text("expected_profit").text("cvar");
  for (const std::string& name : answer.shop.names) {
    sheet.text(name);
  }
  sheet.end_row();
  for (const nv::plan& point : answer.points) {
    sheet.number(point.expected_profit).number(point.cvar);
    for (const double order : point.orders) {
      sheet.number(order);
    }
    sheet.end_row();
  }
  return sheet.file();
}

std::string as_csv(const backtest_answer& answer) {
  const std::vector<named_policy> policies = policies_of(answer.result);
  csv_writer sheet(answer.dialect);
  sheet.text("day");
  for (const named_policy& policy : policies) {
    sheet.text(std::string(policy.key) + "_profit").text(std::string(policy.key) + "_total_cost");
  }
  sheet.end_row();
  for (Eigen::Index row = 0; const std::string& day : answer.day_names) {
    sheet.day(day);
    for (const named_policy& policy : policies) {
      sheet.number(policy.record->profits[row]).number(policy.record->total_costs[row]);
    }
    sheet.end_row();
    ++row;
  }
  return sheet.file();
}

}  // namespace planner
