#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include <newsvendor/model/errors.hpp>
#include <newsvendor/model/loss.hpp>
#include <newsvendor/multi/assortment.hpp>
#include <newsvendor/multi/detail/common/objective.hpp>
#include <newsvendor/multi/detail/common/tolerances.hpp>
#include <newsvendor/multi/detail/extensive_form/term_rows.hpp>
#include <newsvendor/multi/scenarios.hpp>
#include <newsvendor/simplex/detail/program_builder.hpp>
#include <newsvendor/simplex/linear_program.hpp>

namespace newsvendor::detail {

/// The whole LP, and the rows whose duals prove its optimum.
struct whole_program {
  linear_program lp{};
  std::vector<Eigen::Index> loss_rows{};  ///< For each scenario; −1 if it has none.
  Eigen::Index condition_row = -1;        ///< The floor on profit or the ceiling on CVaR.
  Eigen::Index decisions = 0;             ///< The first columns: the orders, and the binaries of the terms.
  Eigen::Index rules = 0;  ///< The first rows: the limits and the terms, which hold only those columns.
  linear_sum charges{};    ///< Fixed costs and fees.
};

/// With the leftover w ≥ [stock − demand]⁺ as the one variable of a cell, a loss is
/// kink·w − underage·stock + high·demand − credit. The model is one that `restated_model` gave.
class whole_program_builder {
 public:
  whole_program_builder(const assortment& shop, const scenarios& history, const weighted_objective& aim)
      : shop_(&shop), history_(&history), aim_(aim) {}

  whole_program build() && {
    add_orders();
    add_limits();
    const term_rows terms(*shop_, *history_, program_);
    mean_loss_ = whole_.charges = terms.charges();
    whole_.decisions = history_->products() + terms.binaries();
    whole_.rules = std::ssize(shop_->limits) + terms.rows();
    if (aim_.involves_risk() && aim_.risk != measure::shortfall) {
      threshold_ = program_.add_column("threshold", -infinity(), infinity());
      risk_.add(threshold_, 1);
    }
    for (Eigen::Index scenario = 0; scenario < history_->count(); ++scenario) {
      whole_.loss_rows.push_back(history_->probability(scenario) > 0 ? add_scenario(scenario) : -1);
    }
    if (aim_.profit_floor) {
      whole_.condition_row =
          program_.add_row("min_expected_profit", mean_loss_, -infinity(), -*aim_.profit_floor);
    } else if (aim_.risk_ceiling) {
      whole_.condition_row = program_.add_row("max_cvar", risk_, -infinity(), *aim_.risk_ceiling);
    }
    program_.add_cost(mean_loss_, aim_.profit_weight);
    program_.add_cost(risk_, aim_.risk_weight);
    whole_.lp = std::move(program_).finish();
    return std::move(whole_);
  }

 private:
  using measure = weighted_objective::measure;

  void add_orders() {
    for (std::size_t index = 0; const product& item : shop_->products) {
      const std::string name = column_name(*shop_, index);
      if (item.pack_size > 0) {
        program_.add_integer_column("packs_" + name,
                                    std::ceil(item.min_order / item.pack_size * (1 - whole_pack_tolerance)),
                                    std::floor(item.max_order / item.pack_size * (1 + whole_pack_tolerance)));
      } else {
        program_.add_column("order_" + name, item.min_order, item.max_order);
      }
      ++index;
    }
  }

  void add_limits() {
    for (const limit& rule : shop_->limits) {
      linear_sum used;
      for (const usage& use : rule.uses) {
        used.add(static_cast<Eigen::Index>(use.product),
                 use.amount * units_per_column(shop_->products[use.product]));
      }
      program_.add_row("limit_" + rule.name, used,
                       rule.relation == relation::at_most ? -infinity() : rule.bound,
                       rule.relation == relation::at_least ? infinity() : rule.bound);
    }
  }

  /// Returns the row of the scenario's loss, or −1.
  Eigen::Index add_scenario(Eigen::Index scenario) {
    const std::string tag = number_text(scenario);
    const double probability = history_->probability(scenario);
    linear_sum scenario_loss = aim_.loss_at_risk() == loss::net_loss ? whole_.charges : linear_sum{};
    scenario_loss.constant = aim_.target;
    for (Eigen::Index order = 0; const product& item : shop_->products) {
      const double demand = history_->demand()(scenario, order);
      const std::string cell = tag + '_' + number_text(order);
      const Eigen::Index leftover = program_.add_column("leftover_" + cell, 0, infinity());
      program_.add_row("stock_" + cell, {.terms = {{order, units_per_column(item)}, {leftover, -1}}},
                       -infinity(), demand - item.on_hand);
      const auto add_loss = [&](linear_sum& sum, loss kind, double weight) {
        const loss_slopes<double> slopes = slopes_of(item, kind);
        sum.add(leftover, weight * slopes.kink());
        sum.add(order, -weight * slopes.underage * units_per_column(item));
        sum.constant += weight * (slopes.high * demand - slopes.underage * item.on_hand - slopes.credit);
      };
      add_loss(mean_loss_, loss::net_loss, probability);
      add_loss(scenario_loss, aim_.loss_at_risk(), 1);
      ++order;
    }
    return aim_.involves_risk() ? add_loss_row(tag, std::move(scenario_loss), probability) : -1;
  }

  /// loss ≤ threshold + excess. The shortfall has no threshold, and the maximal loss no excess.
  Eigen::Index add_loss_row(const std::string& tag, linear_sum scenario_loss, double probability) {
    if (aim_.risk != measure::shortfall) {
      scenario_loss.add(threshold_, -1);
    }
    if (aim_.risk != measure::maximal_loss) {
      const Eigen::Index excess = program_.add_column("excess_" + tag, 0, infinity());
      scenario_loss.add(excess, -1);
      risk_.add(excess, aim_.risk == measure::cvar ? probability / (1 - aim_.beta) : probability);
    }
    return program_.add_row("loss_" + tag, scenario_loss, -infinity(), 0);
  }

  const assortment* shop_;
  const scenarios* history_;
  weighted_objective aim_;
  program_builder program_;
  linear_sum mean_loss_;
  linear_sum risk_;
  Eigen::Index threshold_ = -1;
  whole_program whole_;
};

/// About 5 GB, with the names. A program of this size is far beyond any simplex.
inline constexpr Eigen::Index most_cells_in_whole_program = 10'000'000;

inline void require_whole_program_fits(const scenarios& history) {
  const Eigen::Index cells = history.count() * history.products();
  require(cells <= most_cells_in_whole_program, "the number of scenarios times products", cells,
          "must be at most " + number_text(most_cells_in_whole_program) + " for the whole LP");
}

}  // namespace newsvendor::detail
