#pragma once

#include <Eigen/Core>
#include <any>
#include <functional>
#include <utility>

#include <newsvendor/model/detail/linkage.hpp>
#include <newsvendor/model/status.hpp>
#include <newsvendor/simplex/detail/alignment_guard.hpp>
#include <newsvendor/simplex/linear_program.hpp>
#include <newsvendor/simplex/simplex_solver.hpp>

namespace newsvendor {

/// A bounded dual simplex for programs with many boxed columns and few rows, or few besides those of small
/// independent blocks, which it finds by itself. It needs only Eigen.
///
///     nv::builtin_simplex simplex;
///     simplex.load(lp);
///     if (simplex.solve() == nv::status::optimal) {
///       const Eigen::VectorXd x = simplex.primal();
///     }
class builtin_simplex {
 public:
  /// Of the rows that are in no block. Their part of the inverse is dense, and takes 512 MB at this size.
  static constexpr Eigen::Index max_rows = 8000;

  /// Throws `invalid_argument` if the program is not valid or has more than `max_rows` such rows.
  NEWSVENDOR_ENTRY void load(const linear_program& lp);

  NEWSVENDOR_ENTRY status solve();
  NEWSVENDOR_ENTRY status solve(const simplex_basis& start);

  void stop_when(std::function<bool()> should_stop) { should_stop_ = std::move(should_stop); }

  // These three are empty unless the last solve was optimal.

  [[nodiscard]] NEWSVENDOR_ENTRY Eigen::VectorXd primal() const;
  [[nodiscard]] NEWSVENDOR_ENTRY Eigen::VectorXd dual() const;
  [[nodiscard]] NEWSVENDOR_ENTRY simplex_basis basis() const;

 private:
  std::any method_;  ///< Empty, or a `detail::dual_simplex`, which this header need not define.
  std::function<bool()> should_stop_;
  bool solved_ = false;
};

static_assert(interruptible_simplex<builtin_simplex>);

}  // namespace newsvendor

#ifndef NEWSVENDOR_COMPILED
#include <newsvendor/simplex/detail/builtin_members.hpp>
#endif
