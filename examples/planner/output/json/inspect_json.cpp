#include "planner/output/json/common.hpp"
#include "planner/output/output.hpp"

namespace planner {

std::string as_json(const inspect_answer& answer) {
  const std::vector<std::chrono::sys_days>& dates = answer.survey.history.dates;
  json object{{"days", answer.survey.history.demand.rows()},
              {"first_date", dates.empty() ? json() : json(date_text(dates.front()))},
              {"last_date", dates.empty() ? json() : json(date_text(dates.back()))},
              {"files", json::array()},
              {"products", json::object()}};
  for (const file_survey& file : answer.survey.files) {
    json columns = json::object();
    for (const auto& [role, heading] : file.columns) {
      columns[role] = heading;
    }
    object["files"].push_back({{"name", file.name}, {"layout", file.layout}, {"columns", columns}});
  }
  for (const product_survey& item : answer.survey.products) {
    append(object["products"], item.name,
           {{"total", figure_json(item.total)}, {"price", figure_json(item.price.value_or(no_figure))}});
  }
  return with_remarks(std::move(object), answer.about);
}

}  // namespace planner
