#pragma once

#include <Eigen/Core>
#include <Eigen/SparseCore>
#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <span>
#include <vector>

#include <newsvendor/multi/detail/common/objective.hpp>
#include <newsvendor/multi/detail/problem/evaluation.hpp>
#include <newsvendor/multi/detail/problem/feasible_set.hpp>
#include <newsvendor/multi/detail/relaxation/breakpoints.hpp>
#include <newsvendor/multi/detail/relaxation/scenario_aggregation.hpp>
#include <newsvendor/simplex/detail/scaling.hpp>
#include <newsvendor/simplex/linear_program.hpp>

namespace newsvendor::detail {

/// What a master is made from.
struct master_inputs {
  const scenario_model& model;
  const feasible_set& space;
  const block_structure& blocks;
  const goal& aim;
  const scenario_aggregation& groups;
  const order_knots& knots;
  const evaluated_orders& centre;

  master_inputs(const relaxation_state& state, const order_knots& placed)
      : model(*state.model),
        space(*state.space),
        blocks(state.blocks),
        aim(state.aim),
        groups(state.groups),
        knots(placed),
        centre(state.point) {}
};

/// The small LP of one round.
///
///     columns  the change in α; the excess of each group over α; the change along each segment between knots
///     rows     the limits; the floor or ceiling, if any; for each group,  mean loss − α − excess ≤ 0
///
/// A limit in a block has no row while its products are held and keep it.
///
/// Every variable is measured from the current orders, so each round refines the last, and no large constant
/// cancels. Units are chosen so that a solver's absolute tolerances are small against the data.
class master_program {
 public:
  linear_program lp;

  // Where things are.
  static constexpr Eigen::Index threshold_column = 0;
  static constexpr Eigen::Index first_excess = 1;
  std::vector<Eigen::Index> limits;  ///< Those that have rows.
  index_vector row_of_limit;
  Eigen::Index condition_row = 0;
  Eigen::Index first_group_row = 0;
  Eigen::VectorX<Eigen::Index> first_segment;  ///< For each product, and one more.

  // What 1 in the LP stands for. A typical order, and the cost of a typical step, are `steps` units.
  static constexpr double steps = 1024;
  Eigen::VectorXd order_unit;
  Eigen::VectorXd limit_unit;
  double risk_unit = 1;
  double condition_unit = 1;
  double value_unit = 1;

  /// A floor or ceiling that the centre misses by no more than `condition_noise` is moved to meet it.
  void build(const master_inputs& in, double condition_noise) {
    choose_rows(in);
    choose_units(in);
    lay_out(in);
    write_risk_columns(in);
    constexpr Eigen::Index search_cost = 2000;
    const Eigen::Index cost = search_cost + 8 * std::ssize(in.groups.members()) +
                              40 * (std::ssize(in.blocks.linking) + in.groups.size());
    in.model.team.for_blocks(in.model.size(), cost, [&](const block& part) {
      for (Eigen::Index index = part.first; index < part.end(); ++index) {
        write_product(in, index);
      }
    });
    write_rows(in, condition_noise);
  }

  /// Widens the limits by a share of their terms, and the floor or ceiling by an amount.
  void relax(const master_inputs& in, double limit_share, double condition_amount) {
    for (const Eigen::Index limit : limits) {
      const double room = limit_share * in.centre.use.magnitude[limit] / limit_unit[limit];
      lp.row_lower[row_of_limit[limit]] -= room;
      lp.row_upper[row_of_limit[limit]] += room;
    }
    if (in.aim.has_condition()) {
      lp.row_upper[condition_row] += condition_amount / condition_unit;
    }
  }

 private:
  static constexpr int lanes = 8;
  using lane_array = Eigen::Array<double, lanes, 1>;

  /// A slope whose two sides cancel is 0. A simplex could take what rounding leaves of it for a pivot, and
  /// follow it along an endless segment.
  static double without_noise(double slope, double overage) {
    constexpr double slope_noise = 1e-14;
    return std::abs(slope) <= slope_noise * overage ? 0 : slope;
  }

  static double unit_for(double size) { return 1 / normalising_factor(size); }

  /// A product that never sells has no size of its own: this is the least order that would matter to a limit.
  static double size_by_limits(const master_inputs& in, Eigen::Index index) {
    double size = infinity();
    for (sparse_entry use(in.space.uses, index); use; ++use) {
      const double bound =
          (is_finite(in.space.most_use[use.row()]) ? in.space.most_use : in.space.least_use)[use.row()];
      const double own = std::abs(use.value()) * in.centre.orders[index];
      const double others = std::abs(bound) + in.centre.use.magnitude[use.row()] - own;
      size = others > 0 ? std::min(size, others / std::abs(use.value())) : size;
    }
    return size < infinity() ? size : 0;
  }

  void choose_rows(const master_inputs& in) {
    row_of_limit.setConstant(in.space.limits(), block_structure::none);
    for (Eigen::Index index = 0; index < in.model.size() && in.blocks.count > 0; ++index) {
      for (sparse_entry use(in.space.uses, index); use && in.knots[index].size() > 1; ++use) {
        row_of_limit[use.row()] = 0;
      }
    }
    limits.clear();
    for (Eigen::Index limit = 0; limit < in.space.limits(); ++limit) {
      if (row_of_limit[limit] == 0 || in.blocks.block_of_row[limit] == block_structure::none ||
          in.centre.use.violation(in.space, limit) > 0) {
        row_of_limit[limit] = std::ssize(limits);
        limits.push_back(limit);
      }
    }
    condition_row = std::ssize(limits);
    first_group_row = condition_row + (in.aim.has_condition() ? 1 : 0);
  }

  void choose_units(const master_inputs& in) {
    order_unit.resize(in.model.size());
    limit_unit.setZero(in.space.limits());
    double risk_step = 0;
    double profit_step = 0;
    for (Eigen::Index index = 0; index < in.model.size(); ++index) {
      const product_model& item = in.model[index];
      const double order = in.centre.orders[index];
      const double size = std::max(item.scale > 0 ? item.scale : size_by_limits(in, index), order);
      const double unit = order_unit[index] = unit_for(size / steps);
      if (item.scale > 0 || order > 0) {
        risk_step = std::max(risk_step, unit * item.risk.kink());
        profit_step = std::max(profit_step, unit * item.net.kink());
      }
      for (sparse_entry use(in.space.uses, index); use && in.knots[index].size() > 1; ++use) {
        limit_unit[use.row()] = std::max(limit_unit[use.row()], unit * std::abs(use.value()));
      }
    }
    limit_unit = limit_unit.unaryExpr([](double size) { return unit_for(size); });
    risk_unit = unit_for(risk_step);
    condition_unit = in.aim.profit_floor ? unit_for(profit_step) : risk_unit;
    value_unit = unit_for((in.aim.profit_weight * profit_step + in.aim.risk_weight * risk_step) / steps);
  }

  /// Sizes the program, and says where each column's entries go, so that threads can write them.
  void lay_out(const master_inputs& in) {
    const Eigen::Index groups = in.groups.size();
    first_segment.resize(in.model.size() + 1);
    first_segment[0] = first_excess + groups;
    for (Eigen::Index index = 0; index < in.model.size(); ++index) {
      first_segment[index + 1] = first_segment[index] + std::ssize(in.knots[index]) - 1;
    }
    const Eigen::Index columns = first_segment[in.model.size()];
    const Eigen::Index rows = first_group_row + groups;
    lp.matrix.resize(rows, columns);
    Eigen::Index entries = 0;
    const auto reserve = [&](Eigen::Index column, Eigen::Index height) {
      entries += height;
      lp.matrix.outerIndexPtr()[column + 1] = static_cast<int>(entries);
    };
    const Eigen::Index in_ceiling = in.aim.risk_ceiling ? 1 : 0;
    reserve(threshold_column, in_ceiling + groups);
    for (Eigen::Index group = 0; group < groups; ++group) {
      reserve(first_excess + group, in_ceiling + 1);
    }
    for (Eigen::Index index = 0; index < in.model.size(); ++index) {
      const Eigen::Index height = in.space.uses.col(index).nonZeros() + rows - condition_row;
      for (Eigen::Index column = first_segment[index]; column < first_segment[index + 1]; ++column) {
        reserve(column, height);
      }
    }
    require(entries <= std::numeric_limits<int>::max(), "the number of entries in the solver's LP", entries,
            "must fit in an int: plan fewer products at once");
    lp.matrix.resizeNonZeros(entries);
    for (Eigen::VectorXd* values : {&lp.cost, &lp.column_lower, &lp.column_upper}) {
      values->resize(columns);
    }
  }

  /// Writes one column's entries, from the top down.
  struct column_writer {
    int* row = nullptr;
    double* entry = nullptr;

    void put(Eigen::Index at, double value) {
      *row++ = static_cast<int>(at);
      *entry++ = value;
    }
  };

  column_writer writer_for(Eigen::Index column) {
    const int first = lp.matrix.outerIndexPtr()[column];
    return {lp.matrix.innerIndexPtr() + first, lp.matrix.valuePtr() + first};
  }

  void write_risk_columns(const master_inputs& in) {
    const auto begin_column = [&](Eigen::Index column, double weight, double lower, double upper) {
      lp.cost[column] = in.aim.risk_weight * weight * risk_unit / value_unit;
      lp.column_lower[column] = lower;
      lp.column_upper[column] = upper;
      column_writer out = writer_for(column);
      if (in.aim.risk_ceiling) {
        out.put(condition_row, weight);
      }
      return out;
    };
    double capacity = 0;
    for (Eigen::Index number = 0; const scenario_group& group : in.groups.all()) {
      begin_column(first_excess + number, group.capacity, 0, infinity()).put(first_group_row + number, -1);
      capacity += group.capacity;
      ++number;
    }
    // At beta = 0 the capacities may sum to a rounding less than the weight, and α would fall for ever.
    const double reach = in.model.threshold || in.groups.size() == 0 ? 0 : infinity();
    column_writer out =
        begin_column(threshold_column, std::min(in.model.open_weight(), capacity), -reach, reach);
    for (Eigen::Index number = 0; number < in.groups.size(); ++number) {
      out.put(first_group_row + number, -1);
    }
  }

  void write_product(const master_inputs& in, Eigen::Index index) {
    const std::span<const double> knots = in.knots[index];
    for (std::size_t first = 0; first + 1 < knots.size(); first += lanes) {
      const std::size_t count = std::min<std::size_t>(lanes + 1, knots.size() - first);
      write_segments(in, index, knots.subspan(first, count),
                     first_segment[index] + static_cast<Eigen::Index>(first));
    }
  }

  /// Writes the columns of up to `lanes` segments. Over a segment, a scenario's loss has the slope
  /// overage·share − underage·(1 − share),  where `share` is the part of the segment that lies above the
  /// demand.
  [[gnu::flatten]] void write_segments(const master_inputs& in, Eigen::Index index,
                                       std::span<const double> knots, Eigen::Index first_column) {
    const product_model& item = in.model[index];
    const auto count = std::ssize(knots) - 1;
    std::array<column_writer, lanes> writers;
    lane_array end = lane_array::Zero();
    lane_array steepness = lane_array::Zero();
    demand_curve::tangent from = item.demand.at(knots.front());
    for (Eigen::Index lane = 0; lane < count; ++lane) {
      const auto at = static_cast<std::size_t>(lane);
      // Every loss is linear past the largest demand, so any finite part of an endless segment will do.
      end[lane] = knots[at + 1] < infinity() ? knots[at + 1] : 2 * knots[at] + order_unit[index];
      // The nudge makes sure that a demand at the segment's start gets a share of exactly 1.
      steepness[lane] = (1 + 2 * std::numeric_limits<double>::epsilon()) /
                        std::max(end[lane] - knots[at], std::numeric_limits<double>::min());
      const demand_curve::tangent to = item.demand.at(end[lane]);
      writers.at(at) = begin_segment(in, index, first_column + lane, from, to);
      bound_segment(first_column + lane, knots[at], knots[at + 1], in.centre.orders[index],
                    order_unit[index]);
      from = to;
    }

    const demand_column demand = in.model.column(index);
    const double overage = item.risk.overage * order_unit[index] / risk_unit;
    const double underage = item.risk.underage * order_unit[index] / risk_unit;
    for (Eigen::Index row = first_group_row; const scenario_group& group : in.groups.all()) {
      lane_array share = lane_array::Zero();
      double whole = 0;  // Summed in the same order, so that a flat loss gets a slope of exactly 0.
      for (const group_member& member : in.groups.members(group)) {
        whole += member.share;
        share += member.share * ((end - demand[member.scenario]) * steepness).max(0).min(1);
      }
      const lane_array slope = overage * share - underage * (whole - share);
      for (Eigen::Index lane = 0; lane < count; ++lane) {
        writers[static_cast<std::size_t>(lane)].put(row, without_noise(slope[lane], overage * share[lane]));
      }
      ++row;
    }
  }

  /// Writes a segment's cost, and its entries above the groups' rows.
  column_writer begin_segment(const master_inputs& in, Eigen::Index index, Eigen::Index column,
                              const demand_curve::tangent& from, const demand_curve::tangent& to) {
    const product_model& item = in.model[index];
    const double unit = order_unit[index];
    const double net_loss =
        without_noise(item.demand.loss_slope(item.net, from, to), item.net.overage * to.mass_below);
    const double settled = item.settled.empty() ? 0
                                                : item.settled.loss_slope(item.risk, item.settled.at(from.x),
                                                                          item.settled.at(to.x));
    lp.cost[column] = in.aim.value(-net_loss, settled) * unit / value_unit;
    column_writer out = writer_for(column);
    for (sparse_entry use(in.space.uses, index); use; ++use) {
      out.put(row_of_limit[use.row()], use.value() * unit / limit_unit[use.row()]);
    }
    if (in.aim.has_condition()) {
      out.put(condition_row, in.aim.condition().value(-net_loss, settled) * unit / condition_unit);
    }
    return out;
  }

  /// A segment below the centre can only be left, and one above it only entered.
  void bound_segment(Eigen::Index column, double from, double to, double centre, double unit) {
    const double origin = std::clamp(centre, from, to);
    lp.column_lower[column] = (from - origin) / unit;
    lp.column_upper[column] = (to - origin) / unit;
  }

  void write_rows(const master_inputs& in, double condition_noise) {
    const evaluated_orders& centre = in.centre;
    lp.row_lower.setConstant(lp.matrix.rows(), -infinity());
    lp.row_upper.resize(lp.matrix.rows());
    for (const Eigen::Index limit : limits) {
      // A miss that is only the rounding of the sum must not make the program infeasible.
      constexpr double sum_noise = 1e-14;
      const auto room_to = [&](double bound) {
        const double room = bound - centre.use.used[limit];
        return std::abs(room) <= sum_noise * centre.use.magnitude[limit] ? 0 : room / limit_unit[limit];
      };
      lp.row_lower[row_of_limit[limit]] = room_to(in.space.least_use[limit]);
      lp.row_upper[row_of_limit[limit]] = room_to(in.space.most_use[limit]);
    }
    if (in.aim.has_condition()) {
      const double miss = in.aim.miss(centre.profit, centre.risk);
      const double constant = in.aim.condition().value(
          centre.profit, centre.settled_loss + in.model.open_weight() * centre.threshold);
      const double forgiven = miss <= condition_noise ? miss : 0;
      lp.row_upper[condition_row] = (in.aim.condition_bound() - constant + forgiven) / condition_unit;
    }
    for (Eigen::Index row = first_group_row; const scenario_group& group : in.groups.all()) {
      lp.row_upper[row++] = (centre.threshold - group.mean_loss) / risk_unit;
    }
  }
};

}  // namespace newsvendor::detail
