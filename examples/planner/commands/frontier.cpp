#include <utility>

#include "planner/commands/demand/demand.hpp"
#include "planner/commands/shop_job.hpp"

namespace planner {

frontier_answer answer_frontier(const request& asked, const work_hooks& hooks) {
  const shop_input loaded = load_shop(asked);
  frontier_answer answer{blank_answer(asked, loaded)};
  shop_job job(asked, hooks);
  const planned_demand demand(loaded.history, loaded.given, answer.about);
  const plan_model model{answer.shop, demand.scenarios(), asked.objective};
  nv::frontier curve;
  if (asked.objective_given) {
    nv::plan chosen = solve_plan(model, job.for_answer("Finding the chosen plan"));
    curve.status = chosen.status;
    answer.best_attainable = chosen.best_attainable;
    if (chosen.orders.size() > 0) {
      answer.chosen = std::move(chosen);
    }
  }
  if (answer.chosen || !asked.objective_given) {
    curve = solve_frontier(model, asked.points,
                           job.for_answer("Tracing the frontier; Ctrl-C takes the plans so far"));
  }
  job.conclude(curve.status, model, answer);

  answer.points = std::move(curve.points);
  demand.describe(answer.shop);
  if (!answer.points.empty()) {
    warn_if_cut_short(answer.status, "only a part of the frontier", answer.about);
  }
  if (asked.wants_report && !answer.points.empty() && answer.status != nv::status::stopped) {
    if (plan_answer plan = plan_shop(asked, loaded, hooks); plan.chosen) {
      answer.reported = std::move(plan);
    }
  }
  return answer;
}

}  // namespace planner
