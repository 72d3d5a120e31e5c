#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

#include <newsvendor/multi/detail/relaxation/product_subproblem.hpp>
#include <newsvendor/simplex/detail/block_structure.hpp>

namespace newsvendor::detail {

/// The best multipliers for one block's limits, such as a shop's shelves, given all the others; and the
/// orders that keep those limits and minimise the products' terms.
///
/// It is a dual simplex on the piecewise linear terms themselves. The variables are the orders and the use of
/// each limit, tied by  uses·orders − use = 0.  Each variable outside the basis minimises its own term, and
/// each one inside has a slope of 0 over some range. A step takes one that is out of its range, and moves the
/// multipliers as far as the bound rises. A block with one limit needs one step.
class block_lagrangian {
 public:
  block_lagrangian(const scenario_model& model, const feasible_set& space, const block_structure& blocks,
                   const multipliers& duals)
      : model_(&model), space_(&space), blocks_(&blocks), duals_(&duals) {}

  void select(Eigen::Index block) {
    rows_ = blocks_->rows[block];
    products_ = blocks_->columns[block];
    while (terms_.size() < products_.size()) {
      terms_.emplace_back(*model_, *space_, *duals_);
    }
    matrix_.setZero(height(), width() + height());
    for (Eigen::Index member = 0; member < width(); ++member) {
      term(member).select(product(member));
      for (sparse_entry use(space_->uses, product(member)); use; ++use) {
        if (blocks_->block_of_row[use.row()] == block) {
          matrix_(blocks_->place_of_row[use.row()], member) = use.value();
        }
      }
    }
    for (Eigen::Index place = 0; place < height(); ++place) {
      matrix_(place, width() + place) = -1;
    }
  }

  [[nodiscard]] Eigen::Index height() const { return std::ssize(rows_); }
  [[nodiscard]] Eigen::Index width() const { return std::ssize(products_); }
  [[nodiscard]] Eigen::Index row(Eigen::Index place) const { return rows_[static_cast<std::size_t>(place)]; }
  [[nodiscard]] Eigen::Index product(Eigen::Index member) const {
    return products_[static_cast<std::size_t>(member)];
  }
  [[nodiscard]] double use(Eigen::Index place, Eigen::Index member) const { return matrix_(place, member); }
  product_lagrangian& term(Eigen::Index member) { return terms_[static_cast<std::size_t>(member)]; }

  /// Starts from the multipliers that `select` saw, and prefers the given orders among equally good ones.
  /// Returns false if it finds no answer, as where the block's limits conflict.
  bool solve(const Eigen::VectorXd& orders) {
    constexpr Eigen::Index most_steps_for_each_row = 12;
    if (!start(orders)) {
      return false;
    }
    for (Eigen::Index steps = 0; steps < most_steps_for_each_row * height(); ++steps) {
      const Eigen::Index position = most_infeasible();
      if (position == block_structure::none) {
        return true;
      }
      if (!step(position)) {
        break;
      }
    }
    return false;
  }

  // The answer, after `solve`.

  [[nodiscard]] double order(Eigen::Index member) const { return at(member).value; }

  /// A product's own response to the multipliers as they now are, whether `solve` succeeded or not.
  product_lagrangian::response response(Eigen::Index member) {
    term(member).update_limit_prices();
    return term(member).best_response(at(member).start, at(member).slopes);
  }

  [[nodiscard]] bool is_basic(Eigen::Index member) const { return at(member).basic; }

  [[nodiscard]] double price(Eigen::Index place) const {
    const double price = duals_->limits[row(place)] - at(width() + place).tilt;
    return is_finite((price > 0 ? space_->most_use : space_->least_use)[row(place)]) ? price : 0;
  }

 private:
  /// Of the terms of a basic variable's value.
  static constexpr double value_noise = 1e-14;

  struct variable {
    double value = 0;
    double tilt = 0;  ///< What the steps so far have added to its slope.
    double from = 0;  ///< A basic variable minimises its term from here
    double to = 0;    ///< to here.
    bool basic = false;
    double start = 0;
    product_lagrangian::side_slopes slopes{};  ///< At `start`.
  };

  /// A variable that a step can move. A step of length t takes t·rate from its slope.
  struct mover {
    Eigen::Index index = 0;
    double rate = 0;
    double origin = 0;
    double before = 0;  ///< Its value after the longest step that is known to be too short,
    double after = 0;   ///< and after the shortest that is long enough.
    double tried = 0;
  };

  variable& at(Eigen::Index index) { return variables_[static_cast<std::size_t>(index)]; }
  [[nodiscard]] const variable& at(Eigen::Index index) const {
    return variables_[static_cast<std::size_t>(index)];
  }

  bool start(const Eigen::VectorXd& orders) {
    bool bounded = true;
    variables_.assign(static_cast<std::size_t>(width() + height()), {});
    for (Eigen::Index member = 0; member < width(); ++member) {
      variable& one = at(member);
      one.start = orders[product(member)];
      one.slopes = term(member).slopes_at(one.start);
      one.value = term(member).best_order(one.start, one.slopes, 0);
      bounded = bounded && one.value < infinity();
    }
    basis_.resize(height());
    tableau_ = -matrix_;
    for (Eigen::Index place = 0; place < height(); ++place) {
      const double price = duals_->limits[row(place)];
      variable& use = at(basis_[place] = width() + place);
      use.basic = true;
      use.from = (price > 0 ? space_->most_use : space_->least_use)[row(place)];
      use.to = (price < 0 ? space_->least_use : space_->most_use)[row(place)];
    }
    return bounded;
  }

  /// Sets the basic variables, each held within its range, and `excess_` to what that took from the worst.
  Eigen::Index most_infeasible() {
    Eigen::Index worst = block_structure::none;
    excess_ = 0;
    for (Eigen::Index position = 0; position < height(); ++position) {
      double value = 0;
      double magnitude = 0;
      for (Eigen::Index index = 0; index < tableau_.cols(); ++index) {
        const double part = at(index).basic ? 0 : tableau_(position, index) * at(index).value;
        value -= part;
        magnitude += std::abs(part);
      }
      variable& basic = at(basis_[position]);
      basic.value = std::min(std::max(value, basic.from), basic.to);
      if (std::abs(value - basic.value) > std::max(value_noise * magnitude, std::abs(excess_))) {
        excess_ = value - basic.value;
        worst = position;
      }
    }
    return worst;
  }

  /// The slope of a variable's term between two values, before any tilt.
  double chord(Eigen::Index index, double one, double other) {
    if (index >= width()) {
      return -duals_->limits[row(index - width())];
    }
    const double last = std::max(one, (*model_)[product(index)].largest);
    return term(index).chord(one, other < infinity() ? other : 2 * last + 1);
  }

  /// Sets where each mover goes at a step, within what is known, and returns how much they repair.
  double try_step(double length) {
    double repair = 0;
    for (mover& one : movers_) {
      one.tried = one.before;
      if (one.before != one.after) {
        const variable& moved = at(one.index);
        const double tilt = moved.tilt - length * one.rate;
        const double best = one.index < width() ? term(one.index).best_order(moved.start, moved.slopes, tilt)
                            : (chord(one.index, 0, 0) + tilt) * one.rate < 0 ? one.after
                                                                             : one.before;
        one.tried = std::clamp(best, std::min(one.before, one.after), std::max(one.before, one.after));
      }
      repair += one.rate * (one.tried - one.origin);
    }
    return repair;
  }

  void narrow(bool long_enough) {
    for (mover& one : movers_) {
      (long_enough ? one.after : one.before) = one.tried;
    }
  }

  /// Lists the movers, and finds a step that is long enough, from Newton's guess upwards.
  bool bracket(Eigen::Index position) {
    constexpr int most_tries = 40;
    constexpr double growth = 3;
    constexpr double least_rate = 1e-11;  // Of the largest: what is left of an entry that has cancelled.
    const double sign = excess_ > 0 ? 1 : -1;
    const double noise = least_rate * tableau_.row(position).cwiseAbs().maxCoeff();
    double flexibility = 0;
    movers_.clear();
    for (Eigen::Index index = 0; index < tableau_.cols(); ++index) {
      const double rate = sign * tableau_(position, index);
      if (std::abs(rate) <= noise) {
        continue;
      }
      const double end = index < width()
                             ? (rate > 0 ? space_->upper : space_->lower)[product(index)]
                             : (rate > 0 ? space_->most_use : space_->least_use)[row(index - width())];
      if (const double value = at(index).value; rate * (end - value) > 0) {
        movers_.push_back({.index = index, .rate = rate, .origin = value, .before = value, .after = end});
        flexibility += index < width() ? rate * rate * term(index).typical_flexibility() : 0;
      }
    }
    double length = flexibility > 0 ? std::abs(excess_) / flexibility : infinity();
    for (int tries = 0; tries < most_tries && length < infinity(); ++tries, length *= growth) {
      const bool long_enough = try_step(length) >= std::abs(excess_);
      narrow(long_enough);
      if (long_enough) {
        break;
      }
    }
    return !movers_.empty();
  }

  /// An exact line search, in the manner of quickselect. The step that levels the widest mover's chord either
  /// splits that mover's range, or shows that its term is linear there; and then it is passed, or enters.
  bool step(Eigen::Index position) {
    constexpr int most_tries = 2000;  // Far more than a search needs, unless rounding misleads it.
    const auto span_of = [](const mover& one) {
      return one.before == one.after ? 0 : one.rate * (one.after - one.before);
    };
    at(basis_[position]).basic = false;
    if (!bracket(position)) {
      return false;
    }
    const double needed = std::abs(excess_);
    for (int tries = 0; tries < most_tries; ++tries) {
      mover* widest = movers_.data();
      for (mover& one : movers_) {
        widest = span_of(one) > span_of(*widest) ? &one : widest;
      }
      const double span = span_of(*widest);
      if (!(span > 0)) {
        break;
      }
      const double slope = chord(widest->index, widest->before, widest->after);
      const double length = (slope + at(widest->index).tilt) / widest->rate;
      double repair = try_step(length);
      if (widest->tried == widest->before || widest->tried == widest->after) {
        widest->tried = widest->before;
        repair = 0;
        for (const mover& one : movers_) {
          repair += one.rate * (one.tried - one.origin);
        }
        if (repair <= needed && needed - repair <= span + value_noise * needed) {
          exchange(position, *widest, length, slope);
          return true;
        }
        widest->tried = repair > needed ? widest->before : widest->after;
        narrow(repair > needed);
      } else {
        narrow(repair >= needed);
      }
    }
    return false;
  }

  void exchange(Eigen::Index position, const mover& entering, double length, double slope) {
    const double signed_length = excess_ > 0 ? length : -length;
    for (Eigen::Index index = 0; index < tableau_.cols(); ++index) {
      at(index).tilt -= signed_length * tableau_(position, index);
    }
    for (const mover& one : movers_) {
      at(one.index).value = one.tried;
    }
    variable& basic = at(basis_[position] = entering.index);
    basic.basic = true;
    basic.tilt = -slope;
    basic.from = std::min(entering.before, entering.after);
    basic.to = std::max(entering.before, entering.after);
    const double pivot = tableau_(position, entering.index);
    tableau_.row(position) /= pivot;
    for (Eigen::Index other = 0; other < height(); ++other) {
      if (const double factor = tableau_(other, entering.index); other != position && factor != 0) {
        tableau_.row(other) -= factor * tableau_.row(position);
      }
    }
  }

  const scenario_model* model_;
  const feasible_set* space_;
  const block_structure* blocks_;
  const multipliers* duals_;
  std::span<const Eigen::Index> rows_;
  std::span<const Eigen::Index> products_;
  std::vector<product_lagrangian> terms_;
  Eigen::MatrixXd matrix_;   ///< A column for each order, and then one for each limit's use.
  Eigen::MatrixXd tableau_;  ///< The same, times the inverse of the basis.
  std::vector<variable> variables_;
  index_vector basis_;
  std::vector<mover> movers_;
  double excess_ = 0;
};

}  // namespace newsvendor::detail
