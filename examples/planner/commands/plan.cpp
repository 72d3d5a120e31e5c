#include <sstream>

#include <newsvendor/multi/continuous_relaxation.hpp>
#include <newsvendor/multi/review.hpp>
#include <newsvendor/multi/scenario_lp.hpp>
#include <newsvendor/multi/service_cost.hpp>
#include <newsvendor/simplex/mps.hpp>

#include "planner/commands/demand/demand.hpp"
#include "planner/commands/shop_job.hpp"
#include "planner/core/sentences.hpp"

namespace planner {
namespace {

constexpr std::size_t points_in_report = 24;

/// The user asked for the report, and will wait longer for it.
constexpr double report_patience = 8;

/// Branch and bound, or a large chain, could use up all the time, so it leaves half for the limits.
std::optional<scored_plan> classical_plan(const plan_model& model, shop_job& job) {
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

own_plan review_orders(const plan_model& model, const Eigen::VectorXd& orders, const nv::plan& best) {
  nv::plan_review review = nv::review_plan(model.shop, model.history, model.objective, orders, best);
  return {.scored = scored(orders, std::move(review.own)),
          .breaches = std::move(review.breaches),
          .changes = std::move(review.changes)};
}

/// The whole LP in MPS format.
std::string whole_program_text(const plan_model& model) {
  std::ostringstream text;
  text.exceptions(std::ios::badbit);  // Or a lack of memory would cut the text short in silence.
  nv::write_mps(text, nv::scenario_lp(model.shop, model.history, model.objective));
  return std::move(text).str();
}

void explain_plan(const plan_model& model, shop_job& job, plan_answer& answer) {
  answer.chosen = score_plan(model, answer.proof.orders);
  if (nv::has_service_floors(model.shop)) {
    const solver_choice solver = job.for_explanation("Planning without the floors on service");
    answer.floors = with_simplex(solver.simplex, [&]<class Simplex>(std::type_identity<Simplex>) {
      return nv::cost_of_service<Simplex>(model.shop, model.history, model.objective, answer.proof,
                                          solver.options);
    });
  }
  if (!is_classical(model.objective) && job.has_time()) {
    answer.classical = classical_plan(model, job);
  }
  if (!model.shop.limits.empty()) {
    answer.limits = solve_limit_study(model, answer.proof, job.for_limits());
  }
  if (answer.about.asked.wants_report && job.has_time(report_patience)) {
    answer.frontier =
        solve_frontier({nv::continuous_relaxation(model.shop), model.history, model.objective},
                       points_in_report,
                       job.for_explanation("Tracing the frontier for the report", report_patience))
            .points;
  }
}

void plan_as_one(const plan_model& model, const std::vector<std::string>& shop_of, shop_job& job,
                 plan_answer& answer) {
  answer.proof = solve_plan(model, job.for_answer("Planning"));
  answer.best_attainable = answer.proof.best_attainable;
  job.conclude(answer.proof.status, model, answer);
  if (answer.proof.orders.size() > 0) {
    answer.shops = summarise_chain(model, shop_of, answer.proof.orders);
    explain_plan(model, job, answer);
  }
}

}  // namespace

plan_answer plan_shop(const request& asked, const shop_input& loaded, const work_hooks& hooks) {
  plan_answer answer{blank_answer(asked, loaded)};
  const std::optional<Eigen::VectorXd> own = read_own_orders(answer);
  shop_job job(asked, hooks);
  if (has_many_limits(answer.shop)) {
    job.hurry(loaded.reading_time);
  }
  const planned_demand demand(loaded.history, loaded.given, answer.about);
  const plan_model model{answer.shop, demand.scenarios(), asked.objective};
  answer.probabilities = model.history.probabilities();
  if (asked.each_shop) {
    plan_each_shop(model, loaded.shop_of, job, answer);
  } else {
    plan_as_one(model, loaded.shop_of, job, answer);
  }
  if (own) {
    answer.own = review_orders(model, *own, answer.proof);
  }
  demand.describe(answer.shop);
  if (asked.wants_lp) {
    job.show("Building the whole LP");
    answer.lp = whole_program_text(model);
  }
  if (answer.own && !answer.chosen) {
    answer.about.warnings.push_back(failure_sentence(answer));
  }
  return answer;
}

void explain_finished_plan(const nv::scenarios& demand, const work_hooks& hooks, plan_answer& answer) {
  shop_job job(answer.about.asked, hooks);
  job.resume_after(seconds(answer.solve_seconds));
  answer.probabilities = demand.probabilities();
  explain_plan({answer.shop, demand, answer.about.asked.objective}, job, answer);
}

plan_answer answer_plan(const request& asked, const work_hooks& hooks) {
  return plan_shop(asked, load_shop(asked), hooks);
}

}  // namespace planner
