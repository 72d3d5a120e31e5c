#include <utility>

#include "planner/cli/delivery.hpp"
#include "planner/commands/commands.hpp"
#include "planner/commands/demand/planned_demand.hpp"
#include "planner/commands/plan.hpp"
#include "planner/commands/shop_job.hpp"
#include "planner/commands/solving.hpp"
#include "planner/output/sheets.hpp"

namespace planner {
namespace {

frontier_answer answer_frontier(const request& asked, const shop_input& loaded) {
  frontier_answer answer{blank_answer(asked, loaded)};
  shop_job job(asked);
  const planned_demand demand(loaded.history, loaded.given, answer.about);
  const shop_model model{answer.shop, demand.scenarios(), asked.objective};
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
  demand.describe(answer.shop.names);
  if (!answer.points.empty()) {
    warn_if_cut_short(answer.status, "only a part of the frontier", answer.about);
  }
  return answer;
}

}  // namespace

exit_status run_frontier(const request& asked) {
  const shop_input loaded = load_shop(asked);
  frontier_answer answer = answer_frontier(asked, loaded);
  std::vector<output_file> files;
  if (!answer.points.empty() && !asked.output.empty()) {
    files.push_back({asked.output, as_csv(answer)});
  }
  if (!answer.points.empty() && !asked.report.empty()) {
    if (std::optional<std::string> page =
            answer.status == nv::status::stopped ? std::nullopt : page_of_plan(asked, loaded)) {
      files.push_back({asked.report, std::move(*page)});
    } else {
      answer.about.warnings.push_back(asked.report +
                                      " was not written, as the search ended before its plan was found.");
    }
  }
  return deliver(answer, !answer.points.empty(), files);
}

}  // namespace planner
