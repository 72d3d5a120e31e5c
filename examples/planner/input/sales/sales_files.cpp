#include "planner/input/sales/sales_files.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "planner/core/wording.hpp"
#include "planner/input/files/forecast_columns.hpp"
#include "planner/input/sales/joined_parts.hpp"
#include "planner/input/sales/sale_rows.hpp"
#include "planner/input/sales/sales_roles.hpp"
#include "planner/input/sales/unlabelled_totals.hpp"
#include "planner/input/table/read_table.hpp"

namespace planner::reading {
namespace {

std::string name_of_all(const std::string& first, std::size_t count) {
  return count == 1 ? first : fmt::format("{} and {}", first, counted(count - 1, "more file"));
}

/// Says once what several files have in common.
class shared_remarks {
 public:
  void add(const std::vector<std::string>& remarks, const std::string& file) {
    for (const std::string& remark : std::set(remarks.begin(), remarks.end())) {
      ++files_[remark.substr(file.size())];
    }
    for (const std::string& remark : remarks) {
      if (std::string text = remark.substr(file.size()); said_.insert(text).second) {
        remarks_.emplace_back(file, std::move(text));
      }
    }
  }

  [[nodiscard]] std::vector<std::string> sentences() const {
    std::vector<std::string> all;
    for (const auto& [file, text] : remarks_) {
      all.push_back(name_of_all(file, files_.at(text)) + text);
    }
    return all;
  }

 private:
  std::vector<std::pair<std::string, std::string>> remarks_;
  std::set<std::string> said_;
  std::map<std::string, std::size_t> files_;
};

void check_roles(const std::vector<column_choice>& map) {
  std::vector<std::string> known;
  std::string all;
  for (const role& each : sales_roles::all) {
    all.append(all.empty() ? "" : ", ").append(known.emplace_back(each.name));
  }
  for (const column_choice& choice : map) {
    if (std::ranges::count(known, choice.role) == 0 && choice.role != forecast_roles::model.name) {
      throw input_error(fmt::format("--map names the role {}, but the roles are {}{}", in_quotes(choice.role),
                                    all, suggestion(choice.role, known)));
    }
  }
}

std::string layout_words(const demand_layout& layout) {
  if (layout.form == demand_form::days_across) {
    return "a row for each product, with days as columns";
  }
  if (layout.form == demand_form::long_form) {
    return layout.quantities.empty() ? "a row for each unit sold" : "a row for each sale";
  }
  const std::string_view row = !layout.adds_rows   ? "day"
                               : layout.has_stamps ? "receipt"
                               : layout.shop       ? "shop and day"
                                                   : "day or receipt";
  return fmt::format("a row for each {}, with products as columns", row);
}

void report_rows(const row_tally& tally, file_log& log) {
  const auto note = [&](std::size_t count, std::string_view verb, std::string_view noun,
                        std::string_view rest) {
    if (count > 0) {
      log.note(fmt::format("{} {}{}", verb, counted(count, noun), rest));
    }
  };
  note(tally.of_other_shops, "left out", "row", " of other shops");
  note(tally.voided, "left out", "voided or cancelled row", "");
  note(tally.refunded, "left out", "refunded row", "");
  note(tally.nameless, "left out", "row", " without a product");
  note(tally.refunds, "netted", "refund", " against the sales of the same day");
  if (tally.refunded > 0 && tally.refunds > 0) {
    log.warn(
        "has both sales that are marked as refunded, and refunds in rows of their own; if those are the "
        "same, they were taken off twice: to leave the marks unread, give --map status= --map refunded=");
  }
}

class files_reader {
 public:
  explicit files_reader(const demand_query& query)
      : query_(query), items_(query), calendar_(query.options.date_order) {}

  sales_reading read(const source_list& files) {
    check_roles(query_.options.map);
    for (const source& file : files) {
      read_file(file, files.size());
    }
    file_log& log = result_.log;
    if (const std::optional<column_choice> choice = unmet_choice()) {
      throw map_error(*choice, log);
    }
    for (std::size_t product = 0; product < items_.products(); ++product) {
      add_product(items_[product]);
    }
    report();
    std::erase_if(parts_, [](const sales_part& part) { return part.history.rows() == 0; });
    if (parts_.empty() || result_.names.empty()) {
      if (query_.measure) {
        return finish();
      }
      throw log.error(
          left_out_every_row_
              ? "every row is voided, refunded or without a product, but expected at least one sale"
              : "found no rows of demand below the header, but expected at least one day");
    }
    std::vector<std::chrono::sys_days> dates;
    if (parts_.front().naming == day_naming::date) {
      dates = calendar_.dates.settle(query_.needs_order());
      if (dates.empty() && (query_.is_survey() || parts_.front().has_stamps)) {
        log.note(
            "the dates can be read with the day or the month first, so they are not used; give --date-order "
            "dmy or mdy");
      }
    }
    const bool is_undated = parts_.front().naming == day_naming::position;
    result_.days = join_parts(std::move(parts_), dates, result_.names, query_.options, log);
    if (is_undated && !query_.measure) {
      drop_unlabelled_totals(result_.days, log);
    }
    return finish();
  }

 private:
  sales_reading finish() {
    result_.survey.history.notes = notes_.sentences();
    result_.survey.history.warnings = warnings_.sentences();
    return std::move(result_);
  }

  void read_file(const source& file, std::size_t file_count) {
    file_log log(file.name);
    const auto earlier_parts = std::ssize(parts_);
    const std::size_t earlier_headers = result_.survey.files.size();
    const table_style style = read_table(file, query_.options, log, demand_headings(query_),
                                         [&](table& rows, number_reader& numbers) {
                                           parts_.erase(parts_.begin() + earlier_parts, parts_.end());
                                           result_.survey.files.resize(earlier_headers);
                                           while (rows.has_row()) {
                                             if (!rows.take_as_header()) {
                                               read_under_header(rows, numbers);
                                             }
                                           }
                                         });
    if (std::ssize(parts_) == earlier_parts && (file_count > 1 || query_.measure)) {
      log.note("has no rows below its header");
    }
    if (!has_read_a_file_) {
      has_read_a_file_ = true;
      result_.log = file_log(name_of_all(log.name(), file_count));
      result_.survey.separator = style.separator;
      result_.survey.decimal =
          style.decimal.value_or(style.separator == ';' ? decimal_mark::comma : decimal_mark::point);
    }
    notes_.add(log.notes(), log.name());
    warnings_.add(log.warnings(), log.name());
  }

  /// A heading that --map gives must be in one of the files, though not in each.
  [[nodiscard]] std::optional<column_choice> unmet_choice() const {
    for (const column_choice& choice : query_.options.map) {
      if (!choice.heading.empty() && choice.role != forecast_roles::model.name &&
          !met_headings_.contains(choice.heading) && !query_.measure && !last_headings_.empty()) {
        return choice;
      }
    }
    return std::nullopt;
  }

  [[nodiscard]] input_error map_error(const column_choice& choice, const file_log& log) const {
    return log.error(fmt::format("--map {} names the column {}, but found only {}{}", choice.role,
                                 in_quotes(choice.heading), listed_in_quotes(last_headings_),
                                 suggestion(choice.heading, last_headings_)));
  }

  demand_layout layout_of(const table& rows) {
    last_headings_ = rows.headings();
    for (const column_choice& choice : query_.options.map) {
      if (column_headed(rows, choice.heading)) {
        met_headings_.insert(choice.heading);
      }
    }
    try {
      return find_demand_layout(rows, query_);
    } catch (const input_error&) {
      if (const std::optional<column_choice> choice = unmet_choice()) {
        throw map_error(*choice, rows.log());
      }
      throw;
    }
  }

  void read_under_header(table& rows, number_reader& numbers) {
    const demand_layout layout = layout_of(rows);
    result_.survey.files.push_back({rows.log().name(), layout_words(layout), layout.choices});
    if (missing_column_.empty() && !layout.missing_column_hint.empty()) {
      missing_column_ = rows.log().error(rows.header_line(), layout.missing_column_hint).what();
    }
    day_rows days(rows, layout, query_, calendar_);
    const row_source source{rows, numbers, layout, query_, days, items_};
    for (bool is_first = true; rows.has_row() && !days.met_header(); is_first = false) {
      sales_part& part = parts_.emplace_back(sales_part{.history = raw_history(0, layout.features.size()),
                                                        .has_stamps = layout.has_stamps,
                                                        .repeats_header = !is_first,
                                                        .file = rows.log().name(),
                                                        .line = rows.line()});
      part.history.weights = growing_matrix(layout.weight ? 1 : 0);
      layout.adds_rows ? read_sale_rows(source, part) : read_day_rows(source, part);
      part.naming = days.naming();
    }
    days.finish();
  }

  void add_product(const catalogue::entry& item) {
    const bool needs_shop = item.shop.empty() || query_.by_shop || !items_.has_one_shop();
    result_.names.push_back(needs_shop ? item.name : item.name.substr(item.shop.size() + 1));
    if (query_.is_survey()) {
      result_.survey.products.push_back({.name = result_.names.back(), .shop = needs_shop ? item.shop : ""});
    }
  }

  void report() {
    row_tally all;
    std::vector<bool> is_seen(items_.products());
    std::map<std::size_t, std::map<double, std::size_t>> prices;
    for (const sales_part& part : parts_) {
      all.voided += part.tally.voided;
      all.refunded += part.tally.refunded;
      all.refunds += part.tally.refunds;
      all.nameless += part.tally.nameless;
      all.of_other_shops += part.tally.of_other_shops;
      for (const auto& [item, units] : part.tally.unlisted) {
        all.unlisted[item] += units;
      }
      for (const std::size_t product : part.products) {
        is_seen[product] = true;
      }
      for (std::size_t column = 0; column < part.prices.size(); ++column) {
        for (const auto& [price, count] : part.prices[column]) {
          prices[part.products[column]][price] += count;
        }
      }
    }
    // Of two prices that are as common, the lower is more likely a discount.
    for (const auto& [product, counts] : prices) {
      result_.survey.products[product].price = std::ranges::max_element(counts, {}, [](const auto& each) {
                                                 return std::pair(each.second, each.first);
                                               })->first;
    }
    if (!missing_column_.empty() && !query_.measure && std::ranges::count(is_seen, false) > 0) {
      throw input_error(missing_column_);
    }
    left_out_every_row_ = all.voided + all.refunded + all.nameless > 0;
    report_rows(all, result_.log);
    items_.report(all.unlisted, is_seen, result_.log);
  }

  const demand_query& query_;
  catalogue items_;
  calendar calendar_;
  std::vector<sales_part> parts_;
  sales_reading result_;
  shared_remarks notes_;
  shared_remarks warnings_;
  std::set<std::string> met_headings_;
  std::vector<std::string> last_headings_;
  std::string missing_column_;  ///< The error, if no other file has the product.
  bool has_read_a_file_ = false;
  bool left_out_every_row_ = false;
};

}  // namespace

sales_reading read_sales_files(const source_list& files, const demand_query& query) {
  if (files.empty()) {
    throw input_error("expected the path of a file, but found none");
  }
  return files_reader(query).read(files);
}

}  // namespace planner::reading
