#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <utility>
#include <vector>

#include <newsvendor/simplex/detail/ratio_test.hpp>
#include <newsvendor/simplex/detail/simplex_state.hpp>

namespace newsvendor::detail {

/// The dual simplex pivots that stay within one block. They change no linking row's dual, so each takes time
/// in proportion to its block alone. A chain needs a few for each shop, and few of the other kind.
class block_pivots {
 public:
  struct outcome {
    bool pivoted = false;
    bool advanced = false;  ///< Whether the dual objective rose.
  };

  /// Brings the keys of every block that stands alone within their bounds, but for the doubtful cases.
  outcome repair(simplex_state& at, pivot_noise& noise) {
    constexpr Eigen::Index most_pivots_for_each_row = 8;
    const block_structure& blocks = at.program.blocks;
    outcome_ = {};
    row_change_.setZero(at.program.rows());
    weights_.setZero(at.program.rows());
    for (Eigen::Index block = 0; block < blocks.count; ++block) {
      Eigen::Index left = most_pivots_for_each_row * std::ssize(blocks.rows[block]);
      while (left > 0 && at.blocked.stands_alone(at.program, block) && pivot(at, noise, block)) {
        outcome_.pivoted = true;
        --left;
      }
    }
    if (outcome_.pivoted) {
      noise.value_drift = std::max(noise.value_drift, at.cancel(row_change_));
    }
    return outcome_;
  }

  /// The first part of the ratio test for a leaving variable that the linking rows reach. Where the step
  /// passes
  /// a breakpoint in a block that stands alone, that variable moves as far as the block's keys allow and
  /// takes the place of one that stops it. The step is thus a line search on the dual with every block at its
  /// best; a plain ratio test would end at each shop whose limit ceases to bind.
  ///
  /// It returns whether it has changed anything. `pivot_row` and the reduced costs are then those of the new
  /// basis, which is dual feasible after the step that a plain ratio test now finds.
  bool pass_breakpoints(simplex_state& at, pivot_noise& noise, double excess, double threshold,
                        Eigen::VectorXd& pivot_row) {
    const double sign = excess > 0 ? 1 : -1;
    queue_.clear();
    const auto enqueue = [&](Eigen::Index variable) {
      if (const double pivot = sign * at.direction[variable] * pivot_row[variable]; pivot > threshold) {
        queue_.emplace_back(std::max(0.0, at.direction[variable] * at.reduced_cost[variable]) / pivot,
                            variable);
      }
    };
    const auto enqueue_block = [&](Eigen::Index block) {
      const auto first = std::ssize(queue_);
      at.program.for_each_variable(block, enqueue);
      if (std::ssize(queue_) > first && at.blocked.stands_alone(at.program, block)) {
        std::iter_swap(queue_.begin() + first, std::min_element(queue_.begin() + first, queue_.end()));
        queue_.resize(static_cast<std::size_t>(first + 1));
      }
    };
    for (Eigen::Index block = block_structure::none; block < at.program.blocks.count; ++block) {
      enqueue_block(block);
    }
    std::make_heap(queue_.begin(), queue_.end(), std::greater{});
    row_change_.setZero(at.program.rows());
    double violation = std::abs(excess);
    bool changed = false;
    // The last breakpoint is left, so that a variable can enter.
    for (Eigen::Index left = 2 * at.program.variables(); left > 0 && queue_.size() > 1; --left) {
      std::pop_heap(queue_.begin(), queue_.end(), std::greater{});
      const auto [step, variable] = queue_.back();
      queue_.pop_back();
      const Eigen::Index block = at.program.block_of(variable);
      const bool is_local = at.blocked.stands_alone(at.program, block);
      const double range = at.program.upper[variable] - at.program.lower[variable];
      const blocking stop = is_local ? ratio_test_within(at, block, variable) : blocking{};
      violation -= std::abs(pivot_row[variable]) * std::min(range, stop.distance);
      if (!(violation > least_violation_left * std::abs(excess))) {
        break;
      }
      if (!is_local) {
        continue;
      }
      if (range <= stop.distance) {
        at.flip(variable, row_change_);
      } else {
        enter(at, block, variable, stop, sign * step, pivot_row);
      }
      cancel_within(at, noise, block);
      changed = true;
      const std::size_t before = queue_.size();
      enqueue_block(block);
      if (queue_.size() > before) {
        std::push_heap(queue_.begin(), queue_.end(), std::greater{});
      }
    }
    if (changed) {
      noise.value_drift = std::max(noise.value_drift, at.cancel(row_change_));
    }
    return changed;
  }

 private:
  /// Of a violation: what `pass_breakpoints` leaves for the entering variable, well clear of rounding error.
  static constexpr double least_violation_left = 1e-6;

  /// The key that first reaches a bound as another variable moves.
  struct blocking {
    double distance = infinity();
    Eigen::Index key = 0;
    double entry = 0;  ///< The mover's, in that key's row.
  };

  blocking ratio_test_within(const simplex_state& at, Eigen::Index block, Eigen::Index mover) {
    const block_structure& blocks = at.program.blocks;
    double largest = 0;
    for (const Eigen::Index row : blocks.rows[block]) {
      weights_[row] = 0;
    }
    at.program.for_each_entry(mover, [&](Eigen::Index row, double entry) {
      if (blocks.block_of_row[row] == block) {
        weights_[row] = entry;
        largest = std::max(largest, std::abs(entry));
      }
    });
    blocking first;
    for (Eigen::Index key = 0; const Eigen::Index position : at.blocked.keys(at.program, block)) {
      const Eigen::Index variable = at.blocked.variable(position);
      const double entry = at.blocked.key_row_times(at.program, block, key, weights_);
      if (std::abs(entry) > small_pivot * largest) {
        const double room = at.direction[mover] * entry > 0 ? at.value[variable] - at.program.lower[variable]
                                                            : at.program.upper[variable] - at.value[variable];
        if (const double distance = std::max(0.0, room) / std::abs(entry); distance < first.distance) {
          first = {distance, key, entry};
        }
      }
      ++key;
    }
    return first;
  }

  /// Exchanges a key for a variable whose reduced cost is 0 after the given dual step.
  void enter(simplex_state& at, Eigen::Index block, Eigen::Index variable, const blocking& stop,
             double dual_step, Eigen::VectorXd& pivot_row) {
    const Eigen::Index position = at.blocked.keys(at.program, block)[static_cast<std::size_t>(stop.key)];
    const Eigen::Index left = at.blocked.variable(position);
    const double factor = pivot_row[variable] / stop.entry;
    list_pivot_row(at, block, stop.key);
    for (const auto& [other, entry] : pivot_row_) {
      pivot_row[other] -= factor * entry;
      at.reduced_cost[other] -= dual_step * factor * entry;
    }
    const bool rises = at.direction[variable] * stop.entry < 0;
    at.move_to(left, (rises ? at.program.upper : at.program.lower)[left], row_change_);
    at.swap_roles(variable, left, dual_step * factor, rises);
    at.blocked.replace_key(at.program, position, variable);
  }

  struct leaving {
    Eigen::Index key = 0;
    Eigen::Index position = 0;
    double excess = 0;
  };

  struct row_entry {
    Eigen::Index variable = 0;
    double value = 0;
  };

  static leaving choose_leaving(const simplex_state& at, const pivot_noise& noise, Eigen::Index block) {
    leaving worst;
    for (Eigen::Index key = 0; const Eigen::Index position : at.blocked.keys(at.program, block)) {
      if (const double excess = at.excess(at.blocked.variable(position));
          std::abs(excess) > std::abs(worst.excess)) {
        double magnitude = noise.value_drift;
        for (const double* entry = at.blocked.key_row(at.program, block, key);
             const Eigen::Index row : at.program.blocks.rows[block]) {
          magnitude += std::abs(*entry++) * at.row_magnitude[row];
        }
        worst = std::abs(excess) > noise.tolerance * magnitude ? leaving{key, position, excess} : worst;
      }
      ++key;
    }
    return worst;
  }

  /// Sets `pivot_row_`, and returns the largest entry of the key's row of the inverse.
  double list_pivot_row(const simplex_state& at, Eigen::Index block, Eigen::Index key) {
    const block_structure& blocks = at.program.blocks;
    double largest = 0;
    pivot_row_.clear();
    for (const double* entry = at.blocked.key_row(at.program, block, key);
         const Eigen::Index row : blocks.rows[block]) {
      weights_[row] = *entry++;
      largest = std::max(largest, std::abs(weights_[row]));
      pivot_row_.push_back({at.program.columns() + row, -weights_[row]});
    }
    for (const Eigen::Index column : blocks.columns[block]) {
      double sum = 0;
      at.program.for_each_entry(column,
                                [&](Eigen::Index row, double entry) { sum += weights_[row] * entry; });
      pivot_row_.push_back({column, sum});
    }
    return largest;
  }

  bool pivot(simplex_state& at, pivot_noise& noise, Eigen::Index block) {
    const leaving row = choose_leaving(at, noise, block);
    if (row.excess == 0) {
      return false;
    }
    const double sign = row.excess > 0 ? 1 : -1;
    const double largest = list_pivot_row(at, block, row.key);
    points_.clear();
    for (const auto& [variable, entry] : pivot_row_) {
      if (!at.is_basic[variable] && at.is_free(variable)) {
        return false;
      }
      if (sign * at.direction[variable] * entry > small_pivot * largest) {
        points_.push_back(at.breakpoint_of(variable, std::abs(entry), noise));
      }
    }
    const ratio_choice choice = choose_entering(points_, std::abs(row.excess));
    if (choice.entering == nullptr || choice.unrepaired > 0) {
      return false;
    }
    const double dual_step = sign * choice.entering->step;
    for (const auto& [variable, entry] : pivot_row_) {
      at.reduced_cost[variable] -= dual_step * entry;
    }
    noise.cost_drift = std::max(noise.cost_drift, std::abs(dual_step) * largest);
    outcome_.advanced = outcome_.advanced || choice.entering->step > choice.entering->leeway;

    const Eigen::Index left = at.blocked.variable(row.position);
    for (const breakpoint& point : choice.flipped) {
      at.flip(point.variable, row_change_);
    }
    at.move_to(left, sign > 0 ? at.program.upper[left] : at.program.lower[left], row_change_);
    at.swap_roles(choice.entering->variable, left, dual_step, sign > 0);
    at.blocked.replace_key(at.program, row.position, choice.entering->variable);
    cancel_within(at, noise, block);
    return true;
  }

  /// Moves a block's keys so as to offset the change in its rows.
  void cancel_within(simplex_state& at, pivot_noise& noise, Eigen::Index block) {
    for (const Eigen::Index row : at.program.blocks.rows[block]) {
      weights_[row] = row_change_[row];
    }
    for (Eigen::Index key = 0; const Eigen::Index position : at.blocked.keys(at.program, block)) {
      const Eigen::Index variable = at.blocked.variable(position);
      const double move = -at.blocked.key_row_times(at.program, block, key++, weights_);
      at.move_to(variable, at.value[variable] + move, row_change_);
      noise.value_drift = std::max(noise.value_drift, std::abs(move));
    }
    for (const Eigen::Index row : at.program.blocks.rows[block]) {
      row_change_[row] = 0;
    }
  }

  outcome outcome_;
  Eigen::VectorXd row_change_;
  Eigen::VectorXd weights_;  ///< 0 in the linking rows.
  std::vector<row_entry> pivot_row_;
  std::vector<breakpoint> points_;
  std::vector<std::pair<double, Eigen::Index>>
      queue_;  ///< A heap of steps and variables: for a block that stands alone, its next.
};

}  // namespace newsvendor::detail
