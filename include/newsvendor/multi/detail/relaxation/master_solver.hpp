#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include <newsvendor/multi/detail/common/lp_backend.hpp>
#include <newsvendor/multi/detail/relaxation/master_builder.hpp>
#include <newsvendor/multi/detail/relaxation/state.hpp>

namespace newsvendor::detail {

/// Solves one master after another, each from the basis of the last, and reads their answers.
class master_solver {
 public:
  explicit master_solver(const any_simplex& simplex) : simplex_(&simplex) {}

  void forget_basis() { basic_product_.resize(0); }

  /// `condition_noise` is the rounding error of the floor or ceiling. With `insist`, a failure is tried
  /// again.
  status solve(const relaxation_state& state, const order_knots& knots, double condition_noise, bool insist) {
    const master_inputs in(state, knots);
    program_.build(in, condition_noise);
    const simplex_basis start = hint(state, knots);
    solution_ = (*simplex_)(program_.lp, &start);
    if (insist && solution_.status == status::infeasible) {
      // Limits that only just meet, such as two forms of one equality, can be parted by rounding.
      program_.relax(in, feasible_set::limit_tolerance / 100, condition_noise);
      solution_ = (*simplex_)(program_.lp, &start);
    }
    if (insist && (solution_.status == status::stalled || solution_.status == status::unbounded)) {
      solution_ = (*simplex_)(program_.lp, nullptr);
    }
    if (solution_.status == status::optimal) {
      remember_basis(in);
    }
    return solution_.status == status::unbounded ? status::stalled : solution_.status;
  }

  // The rest reads an optimal master.

  /// An order that is within rounding error of a knot is put on it, unless that breaks a limit.
  [[nodiscard]] Eigen::VectorXd orders(const relaxation_state& state, const order_knots& knots) const {
    const master_inputs in(state, knots);
    constexpr double on_knot = 1e-13;  // Of the step and the order: the simplex's own tolerance.
    Eigen::VectorXd orders = in.centre.orders;
    Eigen::VectorXd tidy(orders.size());
    for (Eigen::Index index = 0; index < orders.size(); ++index) {
      const Eigen::Index first = program_.first_segment[index];
      const double step = solution_.primal.segment(first, program_.first_segment[index + 1] - first).sum() *
                          program_.order_unit[index];
      const double order =
          in.space.snap(index, std::clamp(rounded_safely(in.model[index], orders[index], step),
                                          in.space.lower[index], in.space.upper[index]));
      const double knot =
          std::ranges::min(in.knots[index], {}, [&](double at) { return std::abs(at - order); });
      const double scale = std::abs(step) + order;
      orders[index] = std::abs(knot - order) <= on_knot * scale ? knot : order;
      tidy[index] =
          std::abs(knot - order) <= on_knot * (scale + master_program::steps * program_.order_unit[index])
              ? knot
              : order;
    }
    return tidy == orders || limit_use(in.space, tidy).keeps_limits(in.space) ? tidy : orders;
  }

  /// Also tells the groups which side of α they are on.
  void read_duals(relaxation_state& state) const {
    const goal& aim = state.aim;
    scenario_aggregation& groups = state.groups;
    multipliers& duals = state.duals;
    const Eigen::VectorXd prices = -program_.value_unit * solution_.dual;
    for (const Eigen::Index limit : program_.limits) {
      duals.limits[limit] = prices[program_.row_of_limit[limit]] / program_.limit_unit[limit];
    }
    duals.limits = state.space->allowed_prices(std::move(duals.limits));
    const double condition =
        aim.has_condition() ? std::max(0.0, prices[program_.condition_row] / program_.condition_unit) : 0;
    duals.profit_weight = aim.profit_weight + (aim.profit_floor ? condition : 0);
    duals.risk_weight = aim.risk_weight + (aim.risk_ceiling ? condition : 0);
    for (Eigen::Index group = 0; group < groups.size(); ++group) {
      const bool slack = is_basic(solution_.basis.rows, program_.first_group_row + group);
      const bool in_excess = is_basic(solution_.basis.columns, master_program::first_excess + group);
      groups.set_side(group, in_excess ? tail_side::above : (slack ? tail_side::below : tail_side::on));
    }
    spread_weights(*state.model, groups, prices.tail(groups.size()).array() / program_.risk_unit, duals);
  }

 private:
  /// Where one cost dwarfs the other, the last bit of an order is worth money. It is rounded to the cheap
  /// side.
  static double rounded_safely(const product_model& item, double order, double step) {
    constexpr double lopsided = 1e4;
    const double sum = order + step;
    const double lost = (order - sum) + step;
    const bool errs_dearly = lost > 0 ? item.net.underage > lopsided * item.net.overage
                                      : lost < 0 && item.net.overage > lopsided * item.net.underage;
    return errs_dearly ? std::nextafter(sum, lost * infinity()) : sum;
  }

  static bool is_basic(const std::vector<basis_status>& statuses, Eigen::Index at) {
    return statuses[static_cast<std::size_t>(at)] == basis_status::basic;
  }

  void remember_basis(const master_inputs& in) {
    binding_.setConstant(in.space.limits() + 1, false);
    for (const Eigen::Index limit : program_.limits) {
      binding_[limit] = !is_basic(solution_.basis.rows, program_.row_of_limit[limit]);
    }
    binding_[in.space.limits()] =
        in.aim.has_condition() && !is_basic(solution_.basis.rows, program_.condition_row);
    basic_product_.setConstant(in.model.size(), false);
    for (Eigen::Index index = 0; index < in.model.size(); ++index) {
      for (Eigen::Index column = program_.first_segment[index]; column < program_.first_segment[index + 1];
           ++column) {
        basic_product_[index] |= is_basic(solution_.basis.columns, column);
      }
    }
  }

  /// Without a last basis: the keys, and as many more products as there are binding rows to fix, those with
  /// the least slack.
  void guess_basis(const relaxation_state& state) {
    binding_.resize(state.space->limits() + 1);
    for (Eigen::Index limit = 0; limit < state.space->limits(); ++limit) {
      binding_[limit] = state.duals.limits[limit] != 0;
    }
    const bool condition_binds = binding_[state.space->limits()] =
        state.duals.profit_weight > state.aim.profit_weight ||
        state.duals.risk_weight > state.aim.risk_weight;
    Eigen::Index count = state.binding_links() + (condition_binds ? 1 : 0) + state.groups.tied() -
                         (state.model->threshold || state.groups.size() == 0 ? 0 : 1);
    basic_product_ = state.bound.is_key;
    const double most_slack = count > 0 ? state.bound.slack_of_rank(count - 1, false) : -infinity();
    for (Eigen::Index index = 0; index < basic_product_.size(); ++index) {
      basic_product_[index] =
          basic_product_[index] || (state.bound.slack[index] <= most_slack && count-- > 0);
    }
  }

  /// A block that had no basic products but its keys takes the basis of its own response.
  void follow_blocks(const relaxation_state& state) {
    for (Eigen::Index block = 0; block < state.blocks.count; ++block) {
      const auto rows = state.blocks.rows[block];
      const auto products = state.blocks.columns[block];
      if (std::ranges::count_if(products, [&](Eigen::Index index) { return basic_product_[index]; }) <=
          std::ranges::count_if(rows, [&](Eigen::Index limit) { return binding_[limit]; })) {
        for (const Eigen::Index limit : rows) {
          binding_[limit] = state.duals.limits[limit] != 0;
        }
        for (const Eigen::Index index : products) {
          basic_product_[index] = state.bound.is_key[index];
        }
      }
    }
  }

  /// The last basis in terms of the new columns and rows. A product that had a basic segment gets the one
  /// next to its response, whose reduced cost under the last duals is nearest to 0.
  simplex_basis hint(const relaxation_state& state, const order_knots& all_knots) {
    const master_inputs in(state, all_knots);
    if (basic_product_.size() == 0 || binding_.size() != in.space.limits() + 1) {
      guess_basis(state);
    }
    follow_blocks(state);
    simplex_basis start;
    const auto add_row = [&](bool binds) {
      start.rows.push_back(binds ? basis_status::at_upper : basis_status::basic);
    };
    for (const Eigen::Index limit : program_.limits) {
      add_row(binding_[limit]);
    }
    if (in.aim.has_condition()) {
      add_row(binding_[in.space.limits()]);
    }
    start.columns.reserve(static_cast<std::size_t>(program_.lp.matrix.cols()));
    start.columns.push_back(program_.lp.column_upper[0] > 0 ? basis_status::basic : basis_status::at_lower);
    for (const scenario_group& group : in.groups.all()) {
      start.columns.push_back(group.side == tail_side::above ? basis_status::basic : basis_status::at_lower);
      add_row(group.side != tail_side::below);
    }
    for (Eigen::Index index = 0; index < in.model.size(); ++index) {
      const std::span<const double> knots = in.knots[index];
      const double response = state.bound.targets[index];
      const bool from_below = in.centre.orders[index] < response;
      bool wants_basic = basic_product_[index];
      for (std::size_t end = 1; end < knots.size(); ++end) {
        const bool reaches = from_below ? knots[end] >= response : knots[end] > response;
        if (wants_basic && (reaches || end + 1 == knots.size())) {
          start.columns.push_back(basis_status::basic);
          wants_basic = false;
        } else {
          start.columns.push_back(knots[end] <= response ? basis_status::at_upper : basis_status::at_lower);
        }
      }
    }
    return start;
  }

  const any_simplex* simplex_;
  master_program program_;
  lp_solution solution_;
  Eigen::VectorX<bool> binding_;  ///< For each limit, and then for the floor or ceiling.
  Eigen::VectorX<bool> basic_product_;
};

}  // namespace newsvendor::detail
