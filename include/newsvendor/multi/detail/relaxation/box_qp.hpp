#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <vector>

namespace newsvendor::detail {

/// Maximise  gradient·d − d·curvature·d/2  over  lower ≤ d ≤ upper,  where d = 0 is allowed and the curvature
/// is positive definite.
struct box_qp {
  Eigen::MatrixXd curvature;
  Eigen::VectorXd gradient;
  Eigen::VectorXd lower;
  Eigen::VectorXd upper;

  [[nodiscard]] Eigen::VectorXd slope_at(const Eigen::VectorXd& point) const {
    Eigen::VectorXd slope = gradient;
    for (Eigen::Index index = 0; index < point.size(); ++index) {
      slope -= point[index] * curvature.col(index);
    }
    return slope;
  }

  /// An active-set method. Every step gains, so the answer is of use even if the steps run out.
  [[nodiscard]] Eigen::VectorXd maximiser() const {
    Eigen::VectorXd point = Eigen::VectorXd::Zero(gradient.size());
    std::vector<Eigen::Index> free;
    bool blocked = false;
    for (Eigen::Index steps_left = 10 + 3 * point.size(); steps_left > 0; --steps_left) {
      const Eigen::VectorXd slope = slope_at(point);
      if (!blocked && !release(point, slope, free)) {
        break;
      }
      const Eigen::VectorXd step = newton_step(slope, free);
      if (!std::isfinite(step.sum())) {
        break;
      }
      blocked = advance(step, point, free);
    }
    return point;
  }

 private:
  /// Solves the free entries' equations by symmetric elimination. Eigen's LLT would do, but it adds seconds
  /// to the compilation of every program that includes the solver.
  [[nodiscard]] Eigen::VectorXd newton_step(const Eigen::VectorXd& slope,
                                            const std::vector<Eigen::Index>& free) const {
    const auto size = std::ssize(free);
    Eigen::MatrixXd system(size + 1, size);  // The lower triangle, with the right side as one more row.
    for (Eigen::Index column = 0; column < size; ++column) {
      const Eigen::Index index = free[static_cast<std::size_t>(column)];
      for (Eigen::Index row = column; row < size; ++row) {
        system(row, column) = curvature(free[static_cast<std::size_t>(row)], index);
      }
      system(size, column) = slope[index];
      const Eigen::Index height = size + 1 - column;
      for (Eigen::Index done = 0; done < column; ++done) {
        system.col(column).tail(height) -=
            system(column, done) / system(done, done) * system.col(done).tail(height);
      }
    }
    Eigen::VectorXd step(size);
    for (Eigen::Index column = size - 1; column >= 0; --column) {
      double rest = system(size, column);
      for (Eigen::Index row = column + 1; row < size; ++row) {
        rest -= system(row, column) * step[row];
      }
      step[column] = rest / system(column, column);
    }
    return step;
  }

  /// Frees each entry that is inside the box or wants to be. Returns whether there are new ones.
  bool release(const Eigen::VectorXd& point, const Eigen::VectorXd& slope,
               std::vector<Eigen::Index>& free) const {
    const std::size_t before = free.size();
    for (Eigen::Index index = 0; index < point.size(); ++index) {
      const bool held = (point[index] == lower[index] && slope[index] <= 0) ||
                        (point[index] == upper[index] && slope[index] >= 0);
      if (!held && std::ranges::find(free, index) == free.end()) {
        free.push_back(index);
      }
    }
    return free.size() > before;
  }

  /// Goes as far along a step as the box allows, and holds the entries that stop it. Returns whether any did.
  bool advance(const Eigen::VectorXd& step, Eigen::VectorXd& point, std::vector<Eigen::Index>& free) const {
    const auto wall = [&](Eigen::Index index, double move) { return move > 0 ? upper[index] : lower[index]; };
    const auto reach = [&](Eigen::Index index, double move) {
      return move == 0 ? 1 : std::max(0.0, (wall(index, move) - point[index]) / move);
    };
    double length = 1;
    for (Eigen::Index at = 0; const Eigen::Index index : free) {
      length = std::min(length, reach(index, step[at++]));
    }
    std::vector<Eigen::Index> still_free;
    for (Eigen::Index at = 0; const Eigen::Index index : free) {
      const bool stops = length < 1 && reach(index, step[at]) <= length;
      point[index] = stops ? wall(index, step[at]) : point[index] + length * step[at];
      if (!stops) {
        still_free.push_back(index);
      }
      ++at;
    }
    free.swap(still_free);
    return length < 1;
  }
};

}  // namespace newsvendor::detail
