#pragma once

#include <functional>
#include <string>

#include "planner/core/answers.hpp"

namespace planner {

/// How a front follows long work. Either callback may be empty, and any thread may call them.
struct work_hooks {
  /// Receives a line about the work in hand. The first call, with an empty line, comes when the files have
  /// been read; only from then on can the work be stopped.
  std::function<void(const std::string& activity)> on_progress{};
  /// Once this gives true, the command settles for the best answer so far.
  std::function<bool()> should_stop{};
};

// Each command reads the request's sources and calls the library. It throws `input_error` for a fault in
// them. A model without a solution is no fault: the answer's status tells of it, and `failure_sentence` why.

inspect_answer answer_inspect(const request& asked, const work_hooks& hooks = {});
order_answer answer_order(const request& asked, const work_hooks& hooks = {});
plan_answer answer_plan(const request& asked, const work_hooks& hooks = {});
frontier_answer answer_frontier(const request& asked, const work_hooks& hooks = {});
backtest_answer answer_backtest(const request& asked, const work_hooks& hooks = {});

/// For a front that has solved already. The answer has its background, its shop and a `proof` with orders,
/// and gains the figures and comparisons of `answer_plan`.
void explain_finished_plan(const nv::scenarios& demand, const work_hooks& hooks, plan_answer& answer);

}  // namespace planner
