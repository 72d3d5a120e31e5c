#include <fmt/format.h>

#include <filesystem>
#include <fstream>

#include "planner/cli/delivery.hpp"
#include "planner/commands/commands.hpp"
#include "planner/commands/demand/day_warnings.hpp"
#include "planner/output/sheets.hpp"

namespace planner {
namespace {

/// Whether the file is empty, or still as `inspect` writes it: each row ends where its cost should be.
bool is_blank_form(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  bool in_header = true;
  for (std::string line; std::getline(file, line); in_header = false) {
    line.erase(line.find_last_not_of('\r') + 1);
    const std::size_t last_separator = line.find_last_of(",;\t|");
    if (!line.empty() && (last_separator == std::string::npos ||
                          line.substr(last_separator + 1) != (in_header ? "cost" : ""))) {
      return false;
    }
  }
  return file.eof();
}

/// Costs are typed in by hand, so running the first step again must not undo the second.
void refuse_to_replace_costs(const std::string& path) {
  std::error_code unreadable;
  if (std::filesystem::is_regular_file(path, unreadable) && !is_blank_form(path)) {
    throw input_error(
        fmt::format("{} exists and has been filled in, so it is left as it is; give --output another name, "
                    "or leave --output out",
                    path));
  }
}

void advise_on_products_file(inspect_answer& answer) {
  std::vector<std::string> names;
  std::ranges::transform(answer.survey.products, std::back_inserter(names), name_within_shop);
  note_guarded_names(names, answer.about);
  const bool priced = std::ranges::all_of(answer.survey.products,
                                          [](const product_survey& item) { return item.price.has_value(); });
  answer.about.notes.push_back(
      fmt::format("{}: fill in each cost{}, and delete the rows of what you do not order",
                  answer.about.asked.output, priced ? "" : " and each missing price"));
}

}  // namespace

exit_status run_inspect(const request& asked) {
  refuse_to_replace_costs(asked.output);
  inspect_answer answer{
      .about = {.asked = asked},
      .survey = survey_sales(asked.demand, {.since = asked.days.since}, asked.reading, asked.each_shop)};
  sales_history& history = answer.survey.history;
  history.demand = history.demand.array().isNaN().select(0, history.demand);
  answer.about.warnings = history.warnings;
  warn_of_closed_days(nv::scenarios(history.demand), history, answer.about);
  warn_of_nearly_closed_days(nv::scenarios(history.demand), history, answer.about);
  if (asked.json) {  // The text has them in its body.
    answer.about.notes = history.notes;
  }
  if (!asked.output.empty()) {
    advise_on_products_file(answer);
    write_files({{asked.output, as_csv(answer)}});
  }
  print_result(asked.json ? as_json(answer) : as_text(answer));
  print_remarks(answer.about);
  return exit_status::answered;
}

}  // namespace planner
