// The one source of `newsvendor::compiled`: every header that defines an entry point, as
// model/detail/linkage.hpp explains. Build it and its users with NEWSVENDOR_COMPILED, and with the same
// instruction set, on which Eigen's alignment depends.

#ifndef NEWSVENDOR_COMPILED
#error "Define NEWSVENDOR_COMPILED for this file and for all code that links to it."
#endif

#include <newsvendor/forecast/detail/forecaster_members.hpp>
#include <newsvendor/history/detail/backtest_run.hpp>
#include <newsvendor/multi/detail/common/figures.hpp>
#include <newsvendor/multi/detail/driver/each_shop.hpp>
#include <newsvendor/multi/detail/driver/frontier.hpp>
#include <newsvendor/multi/detail/driver/iis.hpp>
#include <newsvendor/multi/detail/driver/limit_sensitivity.hpp>
#include <newsvendor/multi/detail/driver/review.hpp>
#include <newsvendor/multi/detail/driver/service_cost.hpp>
#include <newsvendor/multi/detail/driver/solve.hpp>
#include <newsvendor/multi/detail/extensive_form/full_lp.hpp>
#include <newsvendor/multi/detail/extensive_form/scenario_lp.hpp>
#include <newsvendor/simplex/detail/alignment_guard.hpp>
#include <newsvendor/simplex/detail/builtin_members.hpp>

template <>
bool newsvendor::detail::build_newsvendor_compiled_with_the_same_march_flags<
    EIGEN_MAX_ALIGN_BYTES>() noexcept {
  return true;
}
