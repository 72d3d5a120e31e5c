#pragma once

#include "planner/core/request.hpp"

namespace planner {

enum class exit_status {
  answered = 0,
  failed = 1,  ///< Neither the input nor the model is at fault: a full disk, or no plan within the time.
  bad_input = 2,
  no_solution = 3,
  interrupted = 130,  ///< By Ctrl-C before any plan was found; what a shell reports for that signal.
};

// Each command reads its files, calls the library, and prints and writes its answer.

exit_status run_inspect(const request& asked);
exit_status run_order(const request& asked);
exit_status run_plan(const request& asked);
exit_status run_frontier(const request& asked);
exit_status run_backtest(const request& asked);

}  // namespace planner
