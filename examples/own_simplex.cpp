// An LP solver of your own needs six members. This one is a textbook dual simplex: it is slow, and suits only
// small, well-scaled programs.
#include <Eigen/LU>
#include <cmath>
#include <cstdio>
#include <numeric>
#include <vector>

#include <newsvendor/newsvendor.hpp>

namespace nv = newsvendor;

/// Treats the bounds of columns and of rows alike, as  lower ≤ normals·x ≤ upper.  A vertex holds as many of
/// these tight as there are columns. Each step makes the most violated one tight and frees another.
class textbook_simplex {
 public:
  void load(const nv::linear_program& lp) {
    cost_ = lp.cost;
    const Eigen::Index conditions = lp.matrix.cols() + lp.matrix.rows();
    normals_.resize(conditions, cost_.size());
    normals_ << Eigen::MatrixXd::Identity(cost_.size(), cost_.size()), lp.matrix.toDense();
    lower_ = (Eigen::VectorXd(conditions) << lp.column_lower.cwiseMax(-big_m), lp.row_lower).finished();
    upper_ = (Eigen::VectorXd(conditions) << lp.column_upper.cwiseMin(big_m), lp.row_upper).finished();
  }

  nv::status solve() {
    // The cheapest corner of the columns' box.
    tight_.resize(static_cast<std::size_t>(cost_.size()));
    std::iota(tight_.begin(), tight_.end(), 0);
    side_ = (cost_.array() < 0).select(-1, Eigen::VectorXd::Ones(cost_.size()));
    for (int step = 0; step < most_steps; ++step) {
      const Eigen::PartialPivLU<Eigen::MatrixXd> vertex(normals_(tight_, Eigen::indexing::all));
      const Eigen::VectorXd bounds = (side_.array() > 0).select(lower_(tight_), upper_(tight_));
      x_ = vertex.solve(bounds);
      prices_ = vertex.transpose().solve(cost_);

      const Eigen::VectorXd activity = normals_ * x_;
      Eigen::Index violated = 0;
      if ((lower_ - activity).cwiseMax(activity - upper_).maxCoeff(&violated) <= tolerance) {
        const bool held_back = (bounds.array().abs() == big_m && prices_.array().abs() > tolerance).any();
        return held_back ? nv::status::unbounded : nv::status::optimal;
      }
      const double side = activity[violated] < lower_[violated] ? 1 : -1;
      const Eigen::VectorXd rates = vertex.transpose().solve(side * normals_.row(violated).transpose());
      // The condition to free is the one whose price falls to 0 first.
      Eigen::Index freed = 0;
      const Eigen::ArrayXd reach = prices_.array() / rates.array();
      if ((side_.array() * rates.array() > tolerance).select(reach, HUGE_VAL).minCoeff(&freed) == HUGE_VAL) {
        return nv::status::infeasible;
      }
      tight_[static_cast<std::size_t>(freed)] = violated;
      side_[freed] = side;
    }
    return nv::status::stalled;
  }

  // A solver may ignore the hint.
  nv::status solve(const nv::simplex_basis& /*start*/) { return solve(); }

  [[nodiscard]] nv::simplex_basis basis() const {
    std::vector all(static_cast<std::size_t>(normals_.rows()), nv::basis_status::basic);
    for (Eigen::Index place = 0; const Eigen::Index condition : tight_) {
      all[static_cast<std::size_t>(condition)] =
          side_[place++] > 0 ? nv::basis_status::at_lower : nv::basis_status::at_upper;
    }
    return {.columns = {all.begin(), all.end() - rows()}, .rows = {all.end() - rows(), all.end()}};
  }

  [[nodiscard]] Eigen::VectorXd primal() const { return x_; }
  [[nodiscard]] Eigen::VectorXd dual() const {
    Eigen::VectorXd prices = Eigen::VectorXd::Zero(normals_.rows());
    prices(tight_) = prices_;
    return prices.tail(rows());
  }

 private:
  static constexpr double big_m = 1e6;       // Stands in for a column's missing bound.
  static constexpr double tolerance = 1e-9;  // Above the rounding error of numbers as large as `big_m`.
  static constexpr int most_steps = 10'000;  // Nothing else here prevents cycling.

  [[nodiscard]] Eigen::Index rows() const { return normals_.rows() - normals_.cols(); }

  Eigen::MatrixXd normals_;
  Eigen::VectorXd cost_, lower_, upper_, x_, prices_;
  std::vector<Eigen::Index> tight_;
  Eigen::VectorXd side_;  // Of each tight condition: 1 at its lower bound, −1 at its upper.
};

static_assert(nv::simplex_solver<textbook_simplex>);

int main() {
  const nv::assortment shop{.products = {{.price = 3, .cost = 1}, {.price = 5, .cost = 2}},
                            .limits = {{.name = "shelf", .bound = 25, .uses = nv::per_product({1, 1})}}};
  const Eigen::MatrixXd sales{{10, 20}, {30, 40}, {25, 22}, {12, 35}};

  const nv::plan plan = nv::solve<textbook_simplex>(shop, nv::scenarios{sales}, nv::min_cvar{.beta = 0.75});
  if (plan.status != nv::status::optimal) {
    return 1;
  }
  std::printf("orders %.1f and %.1f, worst day %.2f\n", plan.orders[0], plan.orders[1], -plan.cvar);
}
