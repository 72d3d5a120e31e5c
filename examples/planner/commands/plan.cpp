#include "planner/commands/plan.hpp"

#include <newsvendor/multi/continuous_relaxation.hpp>
#include <newsvendor/multi/service_cost.hpp>

#include "planner/cli/delivery.hpp"
#include "planner/commands/chain.hpp"
#include "planner/commands/commands.hpp"
#include "planner/commands/demand/planned_demand.hpp"
#include "planner/commands/shop_job.hpp"
#include "planner/commands/solving.hpp"
#include "planner/output/page/report.hpp"
#include "planner/output/sheets.hpp"

namespace planner {
namespace {

constexpr std::size_t points_in_report = 24;

/// The user asked for the report, and will wait longer for it.
constexpr double report_patience = 8;

/// Branch and bound, or a large chain, could use up all the time, so it leaves half for the limits.
std::optional<scored_plan> classical_plan(const shop_model& model, shop_job& job) {
  solver_choice solver = job.for_explanation("Planning the classical way, to compare");
  if (!nv::is_continuous(model.shop) || has_many_limits(model.shop)) {
    *solver.options.time_limit /= 2;
  }
  const nv::plan classical = solve_plan({model.shop, model.history, nv::max_expected_profit{}}, solver);
  return is_fair_yardstick(classical) ? std::optional(score_plan(model, classical.orders)) : std::nullopt;
}

std::optional<Eigen::VectorXd> read_own_orders(plan_answer& answer) {
  const request& asked = answer.about.asked;
  return asked.own_orders.empty() ? std::nullopt
                                  : std::optional(read_orders(asked.own_orders, answer.shop.names,
                                                              asked.reading, answer.about.notes));
}

void explain_plan(const shop_model& model, shop_job& job, plan_answer& answer) {
  answer.chosen = score_plan(model, answer.proof.orders);
  if (nv::has_service_floors(model.shop)) {
    answer.floors = solve_service_cost(model, answer.proof,
                                       job.for_explanation("Planning without the floors on service"));
  }
  if (!is_classical(model.objective) && job.has_time()) {
    answer.classical = classical_plan(model, job);
  }
  if (!model.shop.limits.empty()) {
    answer.limits = solve_limit_study(model, answer.proof, job.for_limits());
  }
  if (!answer.about.asked.report.empty() && job.has_time(report_patience)) {
    answer.frontier =
        solve_frontier({nv::continuous_relaxation(model.shop), model.history, model.objective},
                       points_in_report,
                       job.for_explanation("Tracing the frontier for the report", report_patience))
            .points;
  }
}

void plan_as_one(const shop_model& model, const std::vector<std::string>& shop_of, shop_job& job,
                 plan_answer& answer) {
  answer.proof = solve_plan(model, job.for_answer("Planning"));
  answer.best_attainable = answer.proof.best_attainable;
  job.conclude(answer.proof.status, model, answer);
  if (answer.proof.orders.size() > 0) {
    answer.shops = summarise_chain(model, shop_of, answer.proof.orders);
    explain_plan(model, job, answer);
  }
}

plan_answer answer_plan(const request& asked, const shop_input& loaded, std::vector<output_file>& files) {
  plan_answer answer{blank_answer(asked, loaded)};
  const std::optional<Eigen::VectorXd> own = read_own_orders(answer);
  shop_job job(asked);
  if (has_many_limits(answer.shop)) {
    job.hurry(loaded.reading_time);
  }
  const planned_demand demand(loaded.history, loaded.given, answer.about);
  const shop_model model{answer.shop, demand.scenarios(), asked.objective};
  answer.probabilities = model.history.probabilities();
  if (asked.each_shop) {
    plan_each_shop(model, loaded.shop_of, job, answer);
  } else {
    plan_as_one(model, loaded.shop_of, job, answer);
  }
  if (own) {
    answer.own = review_orders(model, *own, answer.proof);
  }
  demand.describe(answer.shop.names);
  if (!asked.write_lp.empty()) {
    job.show("Building the whole LP");
    files.push_back({asked.write_lp, whole_program_text(model)});
  }
  return answer;
}

}  // namespace

std::optional<std::string> page_of_plan(const request& asked, const shop_input& loaded) {
  std::vector<output_file> unused;
  const plan_answer answer = answer_plan(asked, loaded, unused);
  return answer.chosen ? std::optional(as_html(answer)) : std::nullopt;
}

exit_status run_plan(const request& asked) {
  std::vector<output_file> files;
  plan_answer answer = answer_plan(asked, load_shop(asked), files);
  if (answer.own && !answer.chosen) {
    answer.about.warnings.push_back(failure_sentence(answer));
    note_unwritten_files(asked);
  }
  if (answer.chosen && !asked.output.empty()) {
    files.push_back({asked.output, as_csv(answer)});
  }
  if (answer.chosen && !asked.report.empty()) {
    files.push_back({asked.report, as_html(answer)});
  }
  return deliver(answer, answer.chosen || answer.own, files);
}

}  // namespace planner
