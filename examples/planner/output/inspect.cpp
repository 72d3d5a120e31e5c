// The text and the JSON of `inspect`.

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "planner/output/formats/json.hpp"
#include "planner/output/topics.hpp"

namespace planner {
namespace {

std::string survey_headline(const sales_survey& survey) {
  const std::vector<std::chrono::sys_days>& dates = survey.history.dates;
  return fmt::format("Sales of {} on {}{}", counted(survey.products.size(), "product"),
                     counted(static_cast<std::size_t>(survey.history.demand.rows()), "day"),
                     dates.empty()
                         ? ", without dates"
                         : fmt::format(", {} to {}", date_text(dates.front()), date_text(dates.back())));
}

/// The role of each column, as the text gives it.
std::string layout_words(const file_survey& file) {
  std::string words = file.layout;
  for (const column_choice& column : file.columns) {
    words += fmt::format("; {} from {}", column.role, in_quotes(column.heading));
  }
  return words;
}

/// The same, as the JSON gives it.
json columns_json(const file_survey& file) {
  json columns = json::object();
  for (const column_choice& column : file.columns) {
    columns[column.role] = column.heading;
  }
  return columns;
}

/// A paragraph for each run of files that were read alike.
std::string files_text(const std::vector<file_survey>& files) {
  std::string text;
  std::vector<std::string> names;
  for (std::size_t index = 0; index < files.size(); ++index) {
    names.push_back(files[index].name);
    const std::string layout = layout_words(files[index]);
    if (index + 1 == files.size() || layout_words(files[index + 1]) != layout) {
      text += paragraph(fmt::format("{}: {}.", listed(names), layout));
      for (const std::string& finding : files[index].evidence) {
        text += "  " + finding + '\n';
      }
      names.clear();
    }
  }
  return text;
}

table sales_table(const sales_survey& survey) {
  std::vector<std::size_t> ranked(survey.products.size());
  std::iota(ranked.begin(), ranked.end(), 0);
  std::ranges::stable_sort(ranked, std::greater{},
                           [&](std::size_t index) { return survey.products[index].total; });
  const day_matrix& sales = survey.history.demand;
  const Eigen::Array<Eigen::Index, 1, Eigen::Dynamic> days_sold = (sales.array() > 0).colwise().count();
  const bool priced =
      std::ranges::any_of(survey.products, [](const product_survey& item) { return item.price.has_value(); });
  table figures{.header = {"Product", "Sold", "A day", "Days with a sale", priced ? "Usual price" : ""}};
  for (const std::size_t index : ranked) {
    const product_survey& item = survey.products[index];
    figures.rows.push_back({item.name, amount_text(item.total),
                            number_format()(item.total / static_cast<double>(sales.rows())),
                            std::to_string(days_sold[static_cast<Eigen::Index>(index)]),
                            item.price ? number_format()(*item.price) : ""});
  }
  return figures;
}

}  // namespace

std::string as_text(const inspect_answer& answer) {
  const sales_survey& survey = answer.survey;
  std::string text = paragraph(survey_headline(survey)) + files_text(survey.files);
  text += '\n' + aligned(sales_table(survey)) + '\n';
  text += survey.history.notes.empty() ? "Nothing was left out.\n" : "Left out or assumed:\n";
  for (const std::string& note : survey.history.notes) {
    text += "- " + printable(note) + '\n';
  }
  return text;
}

std::string as_json(const inspect_answer& answer) {
  const std::vector<std::chrono::sys_days>& dates = answer.survey.history.dates;
  json object{{"days", answer.survey.history.demand.rows()},
              {"first_date", dates.empty() ? json() : json(date_text(dates.front()))},
              {"last_date", dates.empty() ? json() : json(date_text(dates.back()))},
              {"files", json::array()},
              {"products", json::object()}};
  for (const file_survey& file : answer.survey.files) {
    object["files"].push_back({{"name", file.name},
                               {"layout", file.layout},
                               {"columns", columns_json(file)},
                               {"evidence", file.evidence}});
  }
  for (const product_survey& item : answer.survey.products) {
    append(object["products"], item.name,
           {{"total", figure_json(item.total)}, {"price", figure_json(item.price.value_or(no_figure))}});
  }
  return with_remarks(std::move(object), answer.about);
}

}  // namespace planner
