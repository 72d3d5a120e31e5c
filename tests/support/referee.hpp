#pragma once

// Judges plans from the definitions, in long double, with none of the library's arithmetic.

#include <Eigen/Core>
#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <functional>
#include <limits>
#include <optional>
#include <sstream>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include <newsvendor/multi/plan.hpp>

#include "support/model.hpp"

namespace support {

using wide = long double;

struct true_figures {
  wide objective = 0;
  wide expected_profit = 0;
  wide cvar = 0;
  wide least_value_at_risk = 0;  ///< The VaR jumps where the tail ends between two scenarios: these are
  wide most_value_at_risk = 0;   ///< its values just before and just after.
  wide shortfall = 0;
  wide maximal_loss = 0;
  wide turnover = 0;  ///< The largest sum of a scenario's terms: what rounding errors are relative to.
};

struct day_result {
  wide loss = 0;
  wide probability = 0;
  wide profit = 0;
  wide turnover = 0;
};

/// A threshold is met to this share, as the manual says.
inline constexpr wide threshold_slack = 1e-9L;

/// The value at cost of what is ordered from a supplier. Unset if nothing is.
inline std::optional<wide> delivery_value(const nv::assortment& shop, const nv::supplier& source,
                                          const Eigen::VectorXd& orders) {
  std::optional<wide> value;
  for (std::size_t index = 0; index < shop.supplier_of.size(); ++index) {
    const wide order = orders[static_cast<Eigen::Index>(index)];
    if (order > 0 && shop.supplier_of[index] == source.name) {
      value = value.value_or(0) + order * shop.products[index].cost;
    }
  }
  return value;
}

inline wide fees_by_definition(const nv::assortment& shop, const Eigen::VectorXd& orders) {
  wide fees = 0;
  for (const nv::supplier& source : shop.suppliers) {
    const std::optional<wide> value = delivery_value(shop, source, orders);
    fees += value && *value < source.free_from * (1 - threshold_slack) ? source.delivery_fee : 0;
  }
  return fees;
}

inline day_result play_day(const model& given, Eigen::Index day, const Eigen::VectorXd& orders) {
  const wide fees = fees_by_definition(given.shop, orders);
  day_result result{.profit = -fees, .turnover = fees};
  wide excess_cost = 0;
  wide opportunity_cost = 0;
  wide lost_on_sales = 0;  // By loss leaders, of which hindsight would have ordered none.
  for (Eigen::Index index = 0; const nv::product& item : given.shop.products) {
    const wide demand = given.demand(day, index);
    const wide order = orders[index++];
    const wide stock = order * item.yield + item.on_hand;
    const wide fixed_cost = order > 0 ? item.fixed_cost : 0;
    const wide sellable_cost = wide{item.cost} / item.yield;
    const wide sold = std::min(stock, demand);
    result.profit += item.price * sold + item.salvage * (stock - sold) -
                     item.shortage_penalty * (demand - sold) - item.cost * order - fixed_cost;
    excess_cost += (sellable_cost - item.salvage) * (stock - sold);
    const wide worth_of_a_sale = item.price - sellable_cost + item.shortage_penalty;
    opportunity_cost += std::max<wide>(worth_of_a_sale, 0) * (demand - sold);
    lost_on_sales += std::max<wide>(-worth_of_a_sale, 0) * sold;
    result.turnover += fixed_cost + (std::abs(item.price) + std::abs(item.salvage) + item.shortage_penalty) *
                                        std::max(stock, demand);
  }
  const std::array losses{-result.profit, excess_cost + opportunity_cost + lost_on_sales, excess_cost,
                          opportunity_cost};
  result.loss = losses.at(static_cast<std::size_t>(given.loss()));
  return result;
}

/// The days of positive weight, worst first.
inline std::vector<day_result> play_days(const model& given, const Eigen::VectorXd& orders) {
  const bool weighted = given.weights.size() > 0;
  const wide total = weighted ? given.weights.cast<wide>().sum() : static_cast<wide>(given.demand.rows());
  std::vector<day_result> days;
  for (Eigen::Index day = 0; day < given.demand.rows(); ++day) {
    if (!weighted || given.weights[day] > 0) {
      days.push_back(play_day(given, day, orders));
      days.back().probability = (weighted ? given.weights[day] : 1) / total;
    }
  }
  std::ranges::sort(days, std::greater{}, &day_result::loss);
  return days;
}

inline wide objective_from(const model& given, const true_figures& figures) {
  const auto* blend = std::get_if<nv::mean_cvar>(&given.objective);
  const std::array values{figures.expected_profit, figures.cvar,
                          figures.expected_profit - (blend != nullptr ? blend->lambda : 0) * figures.cvar,
                          figures.shortfall, figures.maximal_loss};
  return values.at(given.objective.index());
}

inline true_figures figures_by_definition(const model& given, const Eigen::VectorXd& orders) {
  constexpr wide rounding_of_mass = 1e-12L;
  const std::vector<day_result> days = play_days(given, orders);
  const auto* below_target = std::get_if<nv::min_shortfall>(&given.objective);
  const wide target = below_target != nullptr ? below_target->target : 0;
  const wide tail = 1 - wide{given.beta()};
  true_figures figures{.most_value_at_risk = days.front().loss, .maximal_loss = days.front().loss};
  wide worse = 0;
  for (const day_result& day : days) {
    figures.expected_profit += day.probability * day.profit;
    figures.shortfall += day.probability * std::max<wide>(0, target - day.profit);
    figures.cvar += std::clamp<wide>(tail - worse, 0, day.probability) / tail * day.loss;
    figures.least_value_at_risk = worse <= tail + rounding_of_mass ? day.loss : figures.least_value_at_risk;
    figures.most_value_at_risk = worse <= tail - rounding_of_mass ? day.loss : figures.most_value_at_risk;
    figures.turnover = std::max(figures.turnover, day.turnover);
    worse += day.probability;
  }
  figures.objective = objective_from(given, figures);
  return figures;
}

/// How much the objective magnifies an error in money.
inline wide leverage(const model& given) {
  const auto* blend = std::get_if<nv::mean_cvar>(&given.objective);
  return 1 + (blend != nullptr ? blend->lambda : 0);
}

inline bool keeps_order_rules(const nv::product& item, double order) {
  constexpr double rounding = 1e-12;
  const double packs = item.pack_size > 0 ? order / item.pack_size : 0;
  return order >= item.min_order * (1 - rounding) && order <= item.max_order * (1 + rounding) &&
         std::abs(packs - std::round(packs)) <= rounding * packs &&
         (order == 0 || order >= item.min_if_ordered * (1 - rounding));
}

inline bool keeps_service_floors(const model& given, Eigen::Index index, double order) {
  const nv::product& item = given.shop.products[static_cast<std::size_t>(index)];
  if (item.min_service_level == 0 && item.min_fill_rate == 0) {
    return true;
  }
  const wide stock = wide{order} * item.yield + item.on_hand;
  wide days = 0;
  wide served = 0;
  wide demand = 0;
  wide sales = 0;
  for (Eigen::Index day = 0; day < given.demand.rows(); ++day) {
    const wide weight = given.weights.size() > 0 ? given.weights[day] : 1;
    const wide wanted = given.demand(day, index);
    days += weight;
    served += stock >= wanted * (1 - threshold_slack) ? weight : 0;
    demand += weight * wanted;
    sales += weight * std::min(stock, wanted);
  }
  return served >= item.min_service_level * days * (1 - threshold_slack) &&
         sales >= item.min_fill_rate * demand * (1 - threshold_slack);
}

/// By how much the orders miss the limit, against the size of its terms at the orders or the largest demand.
inline wide miss_of(const model& given, const nv::limit& rule, const Eigen::VectorXd& orders) {
  wide excess = -wide{rule.bound};
  wide size = std::abs(rule.bound);
  for (const nv::usage& use : rule.uses) {
    const auto index = static_cast<Eigen::Index>(use.product);
    excess += wide{use.amount} * orders[index];
    size += std::abs(use.amount) * std::max(orders[index], given.demand.col(index).maxCoeff());
  }
  const std::array misses{excess, -excess, std::abs(excess)};
  return size > 0 ? misses.at(static_cast<std::size_t>(rule.relation)) / size : 0;
}

/// The first rule that the orders break by more than the relative `slack`, or nothing.
inline std::optional<std::string> broken_rule(const model& given, const Eigen::VectorXd& orders, wide slack) {
  for (Eigen::Index index = 0; const nv::product& item : given.shop.products) {
    if (!keeps_order_rules(item, orders[index]) || !keeps_service_floors(given, index, orders[index])) {
      return "the bounds, the pack or the floors of product " + std::to_string(index);
    }
    ++index;
  }
  for (const nv::supplier& source : given.shop.suppliers) {
    if (const std::optional<wide> value = delivery_value(given.shop, source, orders);
        value && *value < source.min_value * (1 - threshold_slack)) {
      return "the minimum of supplier " + source.name;
    }
  }
  for (const nv::limit& rule : given.shop.limits) {
    if (miss_of(given, rule, orders) > slack) {
      return "limit " + rule.name;
    }
  }
  if (const std::optional<double> condition = given.condition()) {
    const true_figures figures = figures_by_definition(given, orders);
    const wide miss = given.has_ceiling() ? figures.cvar - *condition : *condition - figures.expected_profit;
    if (miss > slack * figures.turnover) {
      return "the floor or ceiling";
    }
  }
  return std::nullopt;
}

/// Tests compare with it, so that a failure prints the faults.
inline const std::string no_faults;

/// Collects what is wrong with a result, a line for each fault.
class fault_list {
 public:
  void expect(bool holds, const std::string& fault) { text_ += holds ? "" : fault + '\n'; }

  void expect_between(const std::string& name, wide value, wide low, wide high) {
    if (!(value >= low && value <= high)) {
      std::ostringstream line;
      line.precision(15);
      line << name << " is " << value << ", outside [" << low << ", " << high << "]\n";
      text_ += line.str();
    }
  }

  void expect_near(const std::string& name, wide value, wide expected, wide tolerance) {
    expect_between(name, value, expected - tolerance, expected + tolerance);
  }

  void add(const std::string& lines) { text_ += lines; }
  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  std::string text_;
};

inline constexpr wide allowed_miss = 1e-8L;      ///< Of a limit, a floor or a ceiling.
inline constexpr wide figure_rounding = 1e-11L;  ///< Of a figure, against the turnover.
inline constexpr wide proven_gap = 1e-8L;
inline constexpr wide unlimited = std::numeric_limits<wide>::infinity();

/// The faults that show in a plan by itself: broken rules, wrong figures, a gap that belies the status.
inline std::string faults_within(const model& given, const nv::plan& found) {
  if (found.orders.size() != given.demand.cols()) {
    const bool claims_plan = found.status == nv::status::optimal || found.status == nv::status::within_gap;
    return claims_plan || found.orders.size() > 0 ? "there is not one order for each product\n" : "";
  }
  fault_list faults;
  const std::optional<std::string> broken = broken_rule(given, found.orders, allowed_miss);
  faults.expect(!broken, "the orders break " + broken.value_or(""));
  faults.expect(
      found.shadow_prices.size() == std::ssize(given.shop.limits) && found.shadow_prices.allFinite(),
      "there is not one shadow price for each limit");
  const true_figures truth = figures_by_definition(given, found.orders);
  const wide noise = figure_rounding * truth.turnover;
  const wide objective_noise = noise * leverage(given) + figure_rounding * std::abs(truth.objective);
  faults.expect_near("the objective", found.objective, truth.objective, objective_noise);
  faults.expect_near("the expected profit", found.expected_profit, truth.expected_profit, noise);
  faults.expect_near("the CVaR", found.cvar, truth.cvar, noise);
  faults.expect_between("the VaR", found.value_at_risk, truth.least_value_at_risk - noise,
                        truth.most_value_at_risk + noise);
  faults.expect_between("the bound's lead", given.sense() * (found.bound - found.objective), -objective_noise,
                        unlimited);
  const wide gap = std::abs(found.bound - found.objective) / std::max(1.0, std::abs(found.objective));
  faults.expect(found.gap == gap || std::abs(found.gap - gap) <= 1e-12 * (1 + gap),
                "the gap is not that of the bound");
  if (found.status == nv::status::optimal) {
    faults.expect_between("the gap of an optimal plan", found.gap, 0, proven_gap);
  }
  return faults.text();
}

}  // namespace support
