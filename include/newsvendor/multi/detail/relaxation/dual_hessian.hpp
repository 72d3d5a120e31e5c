#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <utility>
#include <vector>

#include <newsvendor/multi/detail/relaxation/lagrangian_bound.hpp>
#include <newsvendor/multi/detail/relaxation/state.hpp>

namespace newsvendor::detail {

/// What a change in each multiplier does to the slope of one product's term, times the square root of how far
/// its order gives way to that slope. The entries are for the linking limits, the floor if any, and the
/// groups.
inline void write_sensitivities(const relaxation_state& state,
                                const product_lagrangian::response_range& range, Eigen::Index index,
                                Eigen::Ref<Eigen::VectorXd> column) {
  const product_model& item = (*state.model)[index];
  const double root = std::sqrt(range.flexibility);
  column.setZero();
  for (Eigen::SparseMatrix<double>::InnerIterator use(state.space->uses, index); use; ++use) {
    if (state.blocks.block_of_row[use.row()] == block_structure::none) {
      column[state.blocks.place_of_row[use.row()]] = root * use.value();
    }
  }
  Eigen::Index row = std::ssize(state.blocks.linking);
  if (state.aim.profit_floor) {
    column[row++] =
        root * item.demand.loss_slope(item.net, item.demand.at(range.from), item.demand.at(range.to));
  }
  const demand_column demand = state.model->column(index);
  const double steepness = 1 / (range.to - range.from);
  for (const scenario_group& group : state.groups.all()) {
    double share = 0;
    for (const group_member& member : state.groups.members(group)) {
      share += member.share * std::min(std::max((range.to - demand[member.scenario]) * steepness, 0.0), 1.0);
    }
    column[row++] = root * (item.risk.kink() * share - item.risk.underage);
  }
}

/// Adds up the products' parts of the Hessian, a batch at a time.
class hessian_sum {
 public:
  hessian_sum(const relaxation_state& state, Eigen::Index size)
      : state_(&state), sum_(Eigen::MatrixXd::Zero(size, size)), columns_(size, batch) {}

  void add_product(product_lagrangian& term, Eigen::Index index, double window) {
    make_room(1);
    term.select(index);
    write(term, index, window);
  }

  /// A block's binding limits get their best multipliers whatever the others are, so its orders give way only
  /// in directions that keep those limits' use: this is the Schur complement, taken as a projection.
  /// It is partial for a multiplier that a step within the window could bring to 0. The block counts `weight`
  /// times.
  void add_block(block_lagrangian& shop, Eigen::Index block, double window, double weight) {
    constexpr double dependent = 1e-12;  // Of a limit's squared length, once the earlier ones are taken out.
    // Orders in a block move against each other, which a window of less than a few steps does not show.
    constexpr double least_block_window = 0.04;
    shop.select(block);
    make_room(shop.width());
    const Eigen::Index first = filled_;
    directions_.setZero(shop.width(), shop.height());
    sway_.setZero(shop.height());
    for (Eigen::Index member = 0; member < shop.width(); ++member) {
      const Eigen::Index number = filled_ - first;
      const double root =
          write(shop.term(member), shop.product(member), std::max(window, least_block_window));
      for (Eigen::Index place = 0; place < shop.height(); ++place) {
        const double use = state_->duals.limits[shop.row(place)] != 0 ? shop.use(place, member) : 0;
        directions_(number, place) = root * use;
        sway_[place] += root * root * std::abs(use) * shop.term(member).slope_range() * window;
      }
    }
    for (Eigen::Index place = 0; place < shop.height(); ++place) {
      const double length = directions_.col(place).squaredNorm();
      for (Eigen::Index earlier = 0; earlier < place; ++earlier) {
        directions_.col(place) -=
            directions_.col(place).dot(directions_.col(earlier)) * directions_.col(earlier);
      }
      const double rest = directions_.col(place).squaredNorm();
      if (!(rest > dependent * length)) {
        directions_.col(place).setZero();
        continue;
      }
      directions_.col(place) /= std::sqrt(rest);
      const double firmness = std::abs(state_->duals.limits[shop.row(place)]) * length / sway_[place];
      const double share = 1 - 1 / std::sqrt(1 + firmness);
      along_.setZero(columns_.rows());
      for (Eigen::Index column = first; column < filled_; ++column) {
        along_ += directions_(column - first, place) * columns_.col(column);
      }
      for (Eigen::Index column = first; column < filled_; ++column) {
        columns_.col(column) -= share * directions_(column - first, place) * along_;
      }
    }
    for (Eigen::Index column = first; column < filled_; ++column) {
      columns_.col(column) *= std::sqrt(weight);
    }
  }

  /// The lower triangle.
  Eigen::MatrixXd finish() && {
    flush();
    return std::move(sum_);
  }

 private:
  static constexpr Eigen::Index batch = 128;

  /// Returns the square root of the product's flexibility. One that has none gets no column.
  double write(product_lagrangian& term, Eigen::Index index, double window) {
    const auto range = term.responses_within(state_->point.orders[index], window);
    if (!(range.to > range.from)) {
      return 0;
    }
    write_sensitivities(*state_, range, index, columns_.col(filled_++));
    return std::sqrt(range.flexibility);
  }

  void flush() {
    if (filled_ > 0) {
      sum_.selfadjointView<Eigen::Lower>().rankUpdate(columns_.leftCols(std::exchange(filled_, 0)));
    }
  }

  void make_room(Eigen::Index count) {
    if (filled_ + count > columns_.cols()) {
      flush();
      columns_.resize(columns_.rows(), std::max(count, columns_.cols()));
    }
  }

  const relaxation_state* state_;
  Eigen::MatrixXd sum_;
  Eigen::MatrixXd columns_;
  Eigen::Index filled_ = 0;
  Eigen::MatrixXd directions_;
  Eigen::VectorXd along_;
  Eigen::VectorXd sway_;  ///< For each limit, how far the window lets its use move.
};

/// The Hessian, negated, of the least value of the Lagrangian in the multipliers that no block owns. For one
/// product that is a staircase's, but over many the steps average out. `window` is the share of each slope's
/// range that it is taken over.
inline Eigen::MatrixXd dual_curvature(const relaxation_state& state, Eigen::Index size, double window) {
  constexpr Eigen::Index partial_sums = 16;
  const scenario_model& model = *state.model;
  const block_structure& blocks = state.blocks;
  const Eigen::Index share = block_count(model.size(), partial_sums);
  // Thousands of blocks are sampled, by a rule that falls in step with no pattern among them.
  constexpr double blocks_for_each_multiplier = 100;
  const double sampled = std::min(
      1.0, blocks_for_each_multiplier * static_cast<double>(size) / static_cast<double>(1 + blocks.count));
  const auto is_sampled = [&](Eigen::Index number) {
    return std::fmod(static_cast<double>(number) * std::numbers::phi, 1.0) < sampled;
  };
  std::vector<Eigen::MatrixXd> sums(static_cast<std::size_t>(block_count(model.size(), share)));
  model.team.for_blocks(model.size(), share, size * size + model.capacity.size(), [&](const block& part) {
    hessian_sum sum(state, size);
    product_lagrangian term(model, *state.space, state.duals);
    block_lagrangian shop(model, *state.space, blocks, state.duals);
    for (Eigen::Index index = part.first; index < part.end(); ++index) {
      if (const Eigen::Index owner = blocks.block_of_column[index]; owner == block_structure::none) {
        sum.add_product(term, index, window);
      } else if (blocks.columns[owner].front() == index && is_sampled(owner)) {
        sum.add_block(shop, owner, window, 1 / sampled);
      }
    }
    sums[static_cast<std::size_t>(part.number)] = std::move(sum).finish();
  });
  Eigen::MatrixXd total = Eigen::MatrixXd::Zero(size, size);
  for (const Eigen::MatrixXd& sum : sums) {
    total += sum;
  }
  return total.selfadjointView<Eigen::Lower>();
}

}  // namespace newsvendor::detail
