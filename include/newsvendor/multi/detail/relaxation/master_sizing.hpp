#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <utility>

#include <newsvendor/multi/detail/relaxation/breakpoints.hpp>
#include <newsvendor/multi/detail/relaxation/state.hpp>

namespace newsvendor::detail {

/// Decides how much room each master gives the orders. Too little costs a round, and too much a larger LP;
/// the shares here were tuned on the benchmarks, and none affects the answer.
class master_sizing {
 public:
  /// The doubt about multipliers that no master or Newton step has improved.
  static constexpr double first_doubt = 0.05;

  /// The next master must allow for at least this doubt: see `knot_policy`.
  void expect_doubt(double doubt) { doubt_ = doubt; }

  /// The products that move get columns, and so do a number of those nearest to moving: more if the last
  /// round was a poor one.
  knot_policy next(const relaxation_state& state, bool may_drop) {
    constexpr Eigen::Index least_live = 8;
    constexpr Eigen::Index products_for_each_live = 32;  // So that a master is worth a round's pass.
    constexpr double share_of_pull = 0.7;
    const Eigen::Index products = state.model->size();
    const Eigen::Index binding = state.binding_links() + state.groups.tied();
    const Eigen::Index live =
        least_live + 2 * (state.bound.moving() + binding) + products / products_for_each_live;
    live_ = std::min(products - 1, may_drop ? live : std::max(live, 2 * live_));
    return {.most_slack = std::max(state.bound.slack_of_rank(live_), 0.0),
            .doubt = std::max(std::exchange(doubt_, 0), share_of_pull * state.bound.mean_pull()),
            .may_drop = may_drop};
  }

  /// More room, after a master without a solution. `gradually` is for shops where the whole range is costly.
  static void widen(knot_policy& policy, bool gradually) {
    constexpr double least_doubt = 0.01;
    constexpr double most_doubt = 0.5;
    const double doubt = std::max(4 * policy.doubt, least_doubt);
    policy.whole_range = !gradually || doubt > most_doubt;
    policy.doubt = policy.whole_range ? 0 : doubt;
  }

 private:
  double doubt_ = 0;
  Eigen::Index live_ = 0;  ///< How many products had columns in the last master.
};

}  // namespace newsvendor::detail
