#pragma once

#include <Eigen/Core>
#include <functional>
#include <memory>

#include <newsvendor/multi/detail/common/control.hpp>
#include <newsvendor/simplex/simplex_solver.hpp>

namespace newsvendor::detail {

struct lp_solution {
  newsvendor::status status = newsvendor::status::stalled;
  Eigen::VectorXd primal{};
  Eigen::VectorXd dual{};
  simplex_basis basis{};
};

/// Solves a program, from a hint unless that is null. The solver is compiled once for every kind of simplex.
using any_simplex = std::function<lp_solution(const linear_program&, const simplex_basis*)>;

/// The result refers to both arguments.
template <simplex_solver Simplex>
any_simplex erase_simplex(Simplex& simplex, [[maybe_unused]] const search_control& control) {
  if constexpr (interruptible_simplex<Simplex>) {
    simplex.stop_when([&control] { return control.interruption().has_value(); });
  }
  return [&simplex](const linear_program& lp, const simplex_basis* start) {
    simplex.load(lp);
    const status result = start != nullptr ? simplex.solve(*start) : simplex.solve();
    if (result != status::optimal) {
      return lp_solution{.status = result};
    }
    return lp_solution{result, simplex.primal(), simplex.dual(), simplex.basis()};
  };
}

/// Makes a simplex that the result owns. This is how an entry point is told which kind to use.
using simplex_factory = any_simplex (*)(const search_control&);

template <simplex_solver Simplex>
any_simplex make_simplex(const search_control& control) {
  const auto simplex = std::make_shared<Simplex>();
  return [simplex, solve = erase_simplex(*simplex, control)](
             const linear_program& lp, const simplex_basis* start) { return solve(lp, start); };
}

}  // namespace newsvendor::detail
