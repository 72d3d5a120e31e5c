// What the package takes from the planner whole: the page of a plan, and the command.

#include "planner/cli/program.hpp"

#include <optional>
#include <string>
#include <vector>

#include "interruption.hpp"
#include "model.hpp"
#include "planner/commands/commands.hpp"
#include "planner/output/output.hpp"

namespace binding {
namespace {

std::string page_of_plan(const py::handle& problem, const py::handle& best, const py::dict& facts) {
  const borrowed_scenarios demand(problem.attr("demand"));
  const auto date_at = [&](const char* key) { return date_of(facts[key].cast<std::optional<int>>()); };
  const auto count = static_cast<std::size_t>(demand.get().count());
  const int cover_days = facts["cover_days"].cast<int>();
  planner::plan_answer answer;
  answer.shop = assortment_of(problem.attr("shop"));
  answer.proof = plan_of(best);
  answer.status = answer.proof.status;
  answer.solve_seconds = best.attr("_seconds").cast<double>();
  answer.about = {.asked = {.days = {.cover_days = cover_days},
                            .objective = objective_of(problem.attr("objective")),
                            .solver = {.options = options_of(problem.attr("search"))},
                            .wants_report = true},
                  .days = planner::days_used{.count = count,
                                             .first = date_at("first"),
                                             .last = date_at("last"),
                                             .planned = date_at("planned"),
                                             .run_length = cover_days},
                  .notes = facts["notes"].cast<std::vector<std::string>>(),
                  .warnings = facts["warnings"].cast<std::vector<std::string>>()};
  if (const py::object past = facts["past"]; !past.is_none()) {
    answer.about.forecast = shown_forecast(past, facts["request"]);
    answer.about.asked.days.forecast = true;
    answer.about.days->count = static_cast<std::size_t>(answer.about.forecast->demand.days_learnt);
    answer.about.days->run_length = 1;
  } else if (py::bool_(facts["is_forecast"])) {
    answer.about.given = {.layout = planner::counted(count, "scenario")};
    answer.about.asked.forecast_file.name = "Python";
  }
  planner::work_hooks hooks;
  return interruptibly(hooks.should_stop, [&] {
    planner::explain_finished_plan(demand.get(), hooks, answer);
    return planner::as_html(answer);
  });
}

int run_command(const std::vector<std::string>& arguments) {
  std::vector<const char*> words(arguments.size() + 1);
  std::ranges::transform(arguments, words.begin(), &std::string::c_str);
  return without_gil([&] { return planner::run_program(static_cast<int>(arguments.size()), words.data()); });
}

}  // namespace

void bind_program(py::module_& core) {
  core.def("report", &page_of_plan);
  core.def("run_program", &run_command);
}

}  // namespace binding
