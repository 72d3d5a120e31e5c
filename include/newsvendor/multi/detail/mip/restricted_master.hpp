#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <cstddef>
#include <vector>

#include <newsvendor/multi/detail/common/lp_backend.hpp>
#include <newsvendor/multi/detail/mip/column_pool.hpp>
#include <newsvendor/multi/detail/relaxation/state.hpp>

namespace newsvendor::detail {

/// The range in which a master keeps the multipliers of the linking limits, and last that of the floor or
/// ceiling. The rows can be broken at those prices, so the master always has a solution (Marsten's boxstep).
struct multiplier_box {
  Eigen::VectorXd centre{};
  Eigen::VectorXd reach{};
};

/// The LP that finds the best mixture of the plans in a pool.
///
///     rows     the linking limits; the floor or ceiling; for each group of scenarios, mean loss − α − excess
///     ≤ 0;
///              for each block with a choice, its weights sum to 1
///     columns  α; each group's excess; each linking row's breach either way; each plan's weight
class restricted_master {
 public:
  restricted_master(const scenario_model& model, const goal& aim, const any_simplex& simplex)
      : model_(&model), aim_(aim), simplex_(&simplex) {}

  /// The figures of the last mixture; its orders are left empty.
  [[nodiscard]] const evaluated_orders& mixture() const { return mixture_; }
  /// Whether the last mixture broke a linking row, so that the box held that row's multiplier back.
  [[nodiscard]] bool is_held(Eigen::Index link) const {
    return solution_.primal.segment(first_breach() + 2 * link, 2).maxCoeff() > 0;
  }

  /// Sets the weights of the plans, and the multipliers but for those of the blocks' own limits.
  [[nodiscard]] bool solve(const domain& node, column_pool& pool, const multiplier_box& box, bool may_merge,
                           multipliers& duals) {
    if (aim_.involves_risk()) {
      mix(node, pool);
      groups_.refine(*model_, mixture_, may_merge);
    }
    build(node, pool, box);
    solution_ = (*simplex_)(lp_, &start_);
    if (solution_.status != status::optimal) {
      return false;
    }
    read_weights(pool);
    read_duals(node.space(), pool, duals);
    mix(node, pool);
    return true;
  }

 private:
  [[nodiscard]] Eigen::Index first_breach() const { return 1 + groups_.size(); }

  /// A block whose plans have no weight yet counts with its last.
  void mix(const domain& node, const column_pool& pool) {
    double charge = node.space().charge;
    mixture_.profit = 0;
    mixture_.losses.setZero(aim_.involves_risk() ? model_->capacity.size() : 0);
    for (const plan_block& block : pool.blocks) {
      double left = 1;
      for (const block_plan& plan : block.plans) {
        const double weight = &plan == &block.plans.back() ? left : plan.weight;
        if (weight > 0) {
          left -= weight;
          charge += weight * plan.charge;
          mixture_.profit += weight * plan.profit;
          mixture_.losses += weight * plan.losses;
        }
      }
    }
    mixture_.profit -= charge;
    if (aim_.involves_risk()) {
      mixture_.losses.array() += node.risk_counts_charges() ? charge : 0;
      pricer_.find_risk(mixture_);
    }
  }

  /// A plan's entries in the linking, condition and group rows, and last its cost.
  [[nodiscard]] Eigen::VectorXd entries_of(const block_plan& plan, double risk_charge) const {
    Eigen::VectorXd entries(first_group_row_ + groups_.size() + 1);
    entries.head(plan.uses.size()) = plan.uses;
    entries[first_group_row_ - 1] = aim_.profit_floor ? plan.charge - plan.profit : 0;
    for (Eigen::Index row = first_group_row_; const scenario_group& group : groups_.all()) {
      double mean = risk_charge;
      for (const group_member& member : groups_.members(group)) {
        mean += member.share * plan.losses[member.scenario];
      }
      entries[row++] = mean;
    }
    entries[entries.size() - 1] = aim_.profit_weight * (plan.charge - plan.profit);
    return entries;
  }

  /// Starts a column, whose entries follow from the top down.
  void add_column(double cost, double lower, double upper, basis_status status) {
    const Eigen::Index column = std::ssize(start_.columns);
    lp_.cost[column] = cost;
    lp_.column_lower[column] = lower;
    lp_.column_upper[column] = upper;
    lp_.matrix.startVec(column);
    start_.columns.push_back(status);
  }

  void put(Eigen::Index row, double value) {
    if (value != 0) {
      lp_.matrix.insertBack(row, std::ssize(start_.columns) - 1) = value;
    }
  }

  void lay_out(const column_pool& pool) {
    first_group_row_ = std::ssize(pool.linking_rows) + 1;
    Eigen::Index rows = first_group_row_ + groups_.size();
    Eigen::Index columns = first_breach() + 2 * first_group_row_;
    for (const plan_block& block : pool.blocks) {
      rows += block.plans.size() > 1 ? 1 : 0;
      columns += block.plans.size() > 1 ? std::ssize(block.plans) : 0;
    }
    lp_.matrix.resize(rows, columns);
    for (Eigen::VectorXd* values : {&lp_.cost, &lp_.column_lower, &lp_.column_upper}) {
      values->resize(columns);
    }
    lp_.row_lower.setOnes(rows);
    lp_.row_upper.setOnes(rows);
    start_.columns.clear();
    start_.rows.resize(static_cast<std::size_t>(first_group_row_), basis_status::basic);
    breaches_.resize(static_cast<std::size_t>(2 * first_group_row_), basis_status::at_lower);
  }

  void add_risk_columns() {
    double capacity = 0;
    for (const scenario_group& group : groups_.all()) {
      capacity += group.capacity;
    }
    const double weight = std::min(1.0, capacity);
    const double reach = model_->threshold || groups_.size() == 0 ? 0 : infinity();
    add_column(aim_.risk_weight * weight, -reach, reach,
               reach > 0 ? basis_status::basic : basis_status::at_lower);
    put(first_group_row_ - 1, aim_.risk_ceiling ? weight : 0);
    for (Eigen::Index group = 0; group < groups_.size(); ++group) {
      put(first_group_row_ + group, -1);
    }
    for (Eigen::Index row = first_group_row_; const scenario_group& group : groups_.all()) {
      add_column(aim_.risk_weight * group.capacity, 0, infinity(),
                 group.side == tail_side::above ? basis_status::basic : basis_status::at_lower);
      put(first_group_row_ - 1, aim_.risk_ceiling ? group.capacity : 0);
      put(row++, -1);
      start_.rows.push_back(group.side == tail_side::below ? basis_status::basic : basis_status::at_upper);
    }
  }

  /// Plans are measured from the first of their block, and α from the mixture's, so that no large sum
  /// cancels.
  void build(const domain& node, const column_pool& pool, const multiplier_box& box) {
    lay_out(pool);
    add_risk_columns();
    for (Eigen::Index at = 0; at < 2 * first_group_row_; ++at) {
      const double sign = at % 2 == 0 ? 1 : -1;
      add_column(box.reach[at / 2] + sign * box.centre[at / 2], 0, infinity(),
                 breaches_[static_cast<std::size_t>(at)]);
      put(at / 2, -sign);
    }
    const Eigen::Index shared = first_group_row_ + groups_.size();
    const double counted = node.risk_counts_charges() ? 1 : 0;
    Eigen::VectorXd constant = Eigen::VectorXd::Zero(shared + 1);
    for (const plan_block& block : pool.blocks) {
      const Eigen::VectorXd first = entries_of(block.plans.front(), counted * block.plans.front().charge);
      constant += first;
      if (block.plans.size() == 1) {
        continue;
      }
      bool has_basic = false;
      for (const block_plan& plan : block.plans) {
        const Eigen::VectorXd entries = entries_of(plan, counted * plan.charge) - first;
        const bool is_basic = plan.status == basis_status::basic || plan.weight > 0 ||
                              (!has_basic && &plan == &block.plans.back());
        has_basic = has_basic || is_basic;
        add_column(entries[shared], 0, 2, is_basic ? basis_status::basic : basis_status::at_lower);
        for (Eigen::Index row = 0; row < shared; ++row) {
          put(row, entries[row]);
        }
        put(std::ssize(start_.rows), 1);
      }
      start_.rows.push_back(basis_status::at_lower);
    }
    lp_.matrix.finalize();
    bound_rows(node.space(), pool, constant);
  }

  void bound_rows(const feasible_set& space, const column_pool& pool, const Eigen::VectorXd& constant) {
    Eigen::Index row = 0;
    const auto bound = [&](double lower, double upper) {
      lp_.row_lower[row] = lower - constant[row];
      lp_.row_upper[row] = upper - constant[row];
      ++row;
    };
    for (const Eigen::Index limit : pool.linking_rows) {
      bound(space.least_use[limit], space.most_use[limit]);
    }
    bound(-infinity(), aim_.condition_bound() - (aim_.profit_floor ? space.charge : 0) -
                           (aim_.risk_ceiling ? mixture_.threshold : 0));
    while (row < first_group_row_ + groups_.size()) {
      bound(-infinity(), mixture_.threshold - space.risk_charge);
    }
  }

  void read_weights(column_pool& pool) {
    constexpr double trace = 1e-9;  // A weight below this is a simplex's rounding.
    auto column = static_cast<std::size_t>(first_breach());
    for (basis_status& status : breaches_) {
      status = solution_.basis.columns[column++];
    }
    for (plan_block& block : pool.blocks) {
      for (block_plan& plan : block.plans) {
        const bool is_alone = block.plans.size() == 1;
        const double weight = is_alone ? 1 : solution_.primal[static_cast<Eigen::Index>(column)];
        plan.status = is_alone ? basis_status::basic : solution_.basis.columns[column++];
        plan.weight = weight > trace ? weight : 0;
        plan.idle = plan.status == basis_status::basic || plan.weight > 0 ? 0 : plan.idle + 1;
      }
    }
    start_.rows = solution_.basis.rows;
  }

  void read_duals(const feasible_set& space, const column_pool& pool, multipliers& duals) {
    const Eigen::VectorXd prices = -solution_.dual;
    for (Eigen::Index link = 0; const Eigen::Index row : pool.linking_rows) {
      duals.limits[row] = prices[link++];
    }
    duals.limits = space.allowed_prices(duals.limits);
    const double condition = std::max(0.0, prices[first_group_row_ - 1]);
    duals.profit_weight = aim_.profit_weight + (aim_.profit_floor ? condition : 0);
    duals.risk_weight = aim_.risk_weight + (aim_.risk_ceiling ? condition : 0);
    for (Eigen::Index group = 0; group < groups_.size(); ++group) {
      const bool slack =
          start_.rows[static_cast<std::size_t>(first_group_row_ + group)] == basis_status::basic;
      const bool in_excess =
          solution_.basis.columns[static_cast<std::size_t>(1 + group)] == basis_status::basic;
      groups_.set_side(group, in_excess ? tail_side::above : (slack ? tail_side::below : tail_side::on));
    }
    spread_weights(*model_, groups_, prices.segment(first_group_row_, groups_.size()).array(), duals);
  }

  const scenario_model* model_;
  goal aim_;
  const any_simplex* simplex_;
  order_evaluator pricer_{*model_};
  scenario_aggregation groups_;
  evaluated_orders mixture_;
  Eigen::Index first_group_row_ = 0;
  linear_program lp_;
  simplex_basis start_;
  std::vector<basis_status> breaches_;
  lp_solution solution_;
};

}  // namespace newsvendor::detail
