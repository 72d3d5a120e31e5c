#include "planner/commands/commands.hpp"
#include "planner/commands/demand/demand.hpp"

namespace planner {

inspect_answer answer_inspect(const request& asked, const work_hooks& /*hooks*/) {
  inspect_answer answer{
      .about = {.asked = asked},
      .survey = survey_sales(asked.demand, {.since = asked.days.since, .keeps_unfinished_day = true},
                             asked.reading, asked.each_shop)};
  sales_history& history = answer.survey.history;
  answer.about.warnings = history.warnings;
  warn_of_closed_days(nv::scenarios(history.demand), history, answer.about);
  const nv::scenarios days(history.demand);
  warn_of_nearly_closed_days(days, history, answer.about);
  warn_of_outlying_sales(days, history, answer.about);
  history.demand = history.demand.array().isNaN().select(0, history.demand);
  answer.about.notes = history.notes;
  return answer;
}

}  // namespace planner
