#pragma once

// The entry points of `builtin_simplex`.

#include <Eigen/Core>
#include <algorithm>
#include <any>
#include <cstddef>
#include <utility>
#include <vector>

#include <newsvendor/model/errors.hpp>
#include <newsvendor/simplex/builtin_simplex.hpp>
#include <newsvendor/simplex/detail/dual_simplex.hpp>

namespace newsvendor {
namespace detail {

inline dual_simplex& method_in(std::any& holder) {
  return holder.has_value() ? *std::any_cast<dual_simplex>(&holder) : holder.emplace<dual_simplex>();
}

/// Null unless the last solve was optimal.
inline const simplex_state* solution_in(const std::any& holder, bool solved) {
  const auto* method = std::any_cast<dual_simplex>(&holder);
  return solved && method != nullptr ? &method->solution : nullptr;
}

inline std::vector<basis_status> statuses_of(const simplex_state& at, Eigen::Index variable,
                                             Eigen::Index count) {
  std::vector<basis_status> result(static_cast<std::size_t>(count), basis_status::at_lower);
  for (basis_status& where : result) {
    if (at.is_basic[variable]) {
      where = basis_status::basic;
    } else if (at.direction[variable] < 0 && !at.is_free(variable)) {
      where = basis_status::at_upper;
    }
    ++variable;
  }
  return result;
}

}  // namespace detail

NEWSVENDOR_ENTRY void builtin_simplex::load(const linear_program& lp) {
  // Blocks pay once they hold most of the rows, or enough of them to bring the rest within the limit.
  constexpr Eigen::Index least_local_rows = 64;
  const Eigen::Index rows = lp.matrix.rows();
  validate(lp);
  detail::block_structure blocks =
      detail::find_blocks(lp.matrix, std::max(least_local_rows, rows > max_rows ? 0 : rows / 2));
  detail::require(std::ssize(blocks.linking) <= max_rows, "the number of rows", std::ssize(blocks.linking),
                  "must be at most 8000 for the built-in simplex, not counting small independent blocks such "
                  "as each shop's own limits; Clp and GLPK take more");
  detail::method_in(method_).solution.program.load(lp, std::move(blocks));
  solved_ = false;
}

NEWSVENDOR_ENTRY status builtin_simplex::solve() {
  const detail::scaled_program& program = detail::method_in(method_).solution.program;
  return solve({.columns = std::vector(static_cast<std::size_t>(program.columns()), basis_status::at_lower),
                .rows = std::vector(static_cast<std::size_t>(program.rows()), basis_status::basic)});
}

NEWSVENDOR_ENTRY status builtin_simplex::solve(const simplex_basis& start) {
  detail::dual_simplex& method = detail::method_in(method_);
  const detail::scaled_program& program = method.solution.program;
  detail::require(std::cmp_equal(start.columns.size(), program.columns()), "the size of start.columns",
                  start.columns.size(), "must be the number of columns");
  detail::require(std::cmp_equal(start.rows.size(), program.rows()), "the size of start.rows",
                  start.rows.size(), "must be the number of rows");
  method.should_stop = should_stop_;
  const status result = method.solve(start);
  solved_ = result == status::optimal;
  return result;
}

NEWSVENDOR_ENTRY Eigen::VectorXd builtin_simplex::primal() const {
  const detail::simplex_state* at = detail::solution_in(method_, solved_);
  return at != nullptr ? at->value.head(at->program.columns()).cwiseProduct(at->program.column_factor())
                       : Eigen::VectorXd();
}

NEWSVENDOR_ENTRY Eigen::VectorXd builtin_simplex::dual() const {
  const detail::simplex_state* at = detail::solution_in(method_, solved_);
  return at != nullptr ? at->dual.cwiseProduct(at->program.row_factor()) : Eigen::VectorXd();
}

NEWSVENDOR_ENTRY simplex_basis builtin_simplex::basis() const {
  const detail::simplex_state* at = detail::solution_in(method_, solved_);
  if (at == nullptr) {
    return {};
  }
  return {.columns = detail::statuses_of(*at, 0, at->program.columns()),
          .rows = detail::statuses_of(*at, at->program.columns(), at->program.rows())};
}

}  // namespace newsvendor
