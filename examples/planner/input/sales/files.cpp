#include "planner/input/sales/files.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "planner/core/wording.hpp"
#include "planner/input/files/forecast_columns.hpp"
#include "planner/input/read_table.hpp"
#include "planner/input/sales/assign/vocabulary.hpp"
#include "planner/input/sales/join.hpp"
#include "planner/input/sales/read/rows.hpp"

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
  for (const role& each : sales_roles) {
    all.append(all.empty() ? "" : ", ").append(known.emplace_back(each.name));
  }
  for (const column_choice& choice : map) {
    if (std::ranges::count(known, choice.role) == 0 && choice.role != forecast_roles::model.name) {
      throw input_error(fmt::format("--map names the role {}, but the roles are {}{}", in_quotes(choice.role),
                                    all, suggestion(choice.role, known)));
    }
  }
}

/// The unit price on most of a product's last days of sale, so that neither an old price nor a discount wins.
double present_price(const std::vector<price_use>& uses, const std::vector<std::chrono::sys_days>& dates) {
  constexpr std::size_t last_days = 5;
  std::map<double, std::pair<std::set<std::chrono::sys_days>, std::size_t>> by_price;
  std::set<std::chrono::sys_days> all_days;
  for (const price_use& use : uses) {
    by_price[use.price].second += use.rows;
    for (std::size_t day = 0; day < std::min(use.days.size(), dates.size()); ++day) {
      if (use.days[day]) {
        by_price[use.price].first.insert(*all_days.insert(dates[day]).first);
      }
    }
  }
  const std::chrono::sys_days since =
      all_days.size() > last_days ? *std::prev(all_days.end(), last_days) : std::chrono::sys_days::min();
  // Of two prices that are as common, the lower is more likely a discount.
  return std::ranges::max_element(by_price, {},
                                  [&](const auto& each) {
                                    const auto& [days, rows] = each.second;
                                    return std::tuple(std::distance(days.lower_bound(since), days.end()),
                                                      rows, each.first);
                                  })
      ->first;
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
  note(tally.movements, "left out", "row", " of stock that came in or was corrected");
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
  files_reader(const sales_query& query, const corrections& known)
      : query_(query), items_(query, known), calendar_(query.options.date_order) {}

  /// Reads all rows, and tells what a second reading would have to know.
  corrections read(std::vector<table_file>& files) {
    for (table_file& file : files) {
      const std::vector<std::size_t> chosen = tables_of_sales(file, query_);
      is_one_of_many_ = files.size() > 1 || chosen.size() > 1;
      sheets_read_ += chosen.size() > 1 ? chosen.size() : 0;
      for (const std::size_t index : chosen) {
        read_one_table(file, index, chosen);
      }
      file.close();
    }
    result_.log = file_log(files.size() == 1 && is_one_of_many_ ? files.front().name()
                                                                : name_of_all(first_name_, files.size()));
    if (sheets_read_ > 0) {
      result_.log.note(fmt::format("read {} of one shape together; --sheet NAME reads one",
                                   counted(sheets_read_, "sheet")));
    }
    if (const std::optional<column_choice> choice = unmet_choice()) {
      throw map_error(*choice, result_.log);
    }
    if (std::ranges::any_of(parts_, [](const sales_part& part) { return part.naming == day_naming::date; })) {
      dates_ = calendar_.dates.settle(false);
      result_.open_date_order = calendar_.dates.doubt();
    }
    return items_.corrections_for(dates_);
  }

  sales_reading join(const corrections& known) {
    file_log& log = result_.log;
    std::ranges::for_each(known.notes, [&](const std::string& note) { log.note(note); });
    calendar_.warn_of_times(query_.options, log);
    for (std::size_t product = 0; product < items_.products(); ++product) {
      add_product(items_[product]);
    }
    report();
    std::erase_if(parts_, [](const sales_part& part) { return part.history.rows() == 0; });
    if (parts_.empty() || result_.names.empty()) {
      if (!query_.is_for_sales()) {
        return finish();
      }
      throw log.error(
          left_out_every_row_
              ? "every row is voided, refunded or without a product, but expected at least one sale"
              : "found no rows of demand below the header, but expected at least one day");
    }
    if (result_.open_date_order && (query_.reads_prices || parts_.front().has_stamps)) {
      log.note(
          "the dates can be read with the day or the month first, so they are not used; give --date-order "
          "dmy or mdy");
    }
    result_.days = join_parts(std::move(parts_), dates_, result_.names, query_, log);
    return finish();
  }

 private:
  sales_reading finish() {
    result_.survey.history.notes = notes_.sentences();
    result_.survey.history.warnings = warnings_.sentences();
    return std::move(result_);
  }

  void read_one_table(table_file& file, std::size_t index, const std::vector<std::size_t>& chosen) {
    file_log log(file.name());
    const auto earlier_parts = std::ssize(parts_);
    const std::size_t earlier_headers = result_.survey.files.size();
    const table_style style = file.read(index, chosen, log, [&](table& rows, number_reader& numbers) {
      parts_.erase(parts_.begin() + earlier_parts, parts_.end());
      result_.survey.files.resize(earlier_headers);
      while (rows.has_row()) {
        if (!rows.take_as_header()) {
          read_under_header(rows, numbers, chosen.size() > 1);
        }
      }
    });
    if (std::ssize(parts_) == earlier_parts && (is_one_of_many_ || !query_.is_for_sales())) {
      log.note("has no rows below its header");
    }
    if (first_name_.empty()) {
      first_name_ = log.name();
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
          !met_headings_.contains(choice.heading) && query_.is_for_sales() && !last_headings_.empty()) {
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

  sales_layout layout_of(table& rows) {
    last_headings_ = rows.headings();
    for (const column_choice& choice : query_.options.map) {
      if (column_headed(rows, choice.heading)) {
        met_headings_.insert(choice.heading);
      }
    }
    try {
      return assign_roles(rows, query_, is_one_of_many_);
    } catch (const input_error&) {
      if (const std::optional<column_choice> choice = unmet_choice()) {
        throw map_error(*choice, rows.log());
      }
      throw;
    }
  }

  void read_under_header(table& rows, number_reader& numbers, bool is_of_a_sheet) {
    const sales_layout layout = layout_of(rows);
    result_.survey.files.push_back(layout.survey);
    if (missing_column_.empty() && !layout.missing_column_hint.empty()) {
      missing_column_ = rows.log().error(rows.header_line(), layout.missing_column_hint).what();
    }
    day_rows days(rows, layout, query_, calendar_);
    const row_source source{rows, numbers, layout, query_, days, items_};
    for (bool is_first = true; rows.has_row() && !days.met_header(); is_first = false) {
      sales_part& part = parts_.emplace_back(sales_part{.history = raw_history(0, layout.features.size()),
                                                        .has_stamps = layout.has_stamps,
                                                        .repeats_header = !is_first,
                                                        .is_of_a_sheet = is_of_a_sheet,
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
    result_.survey.products.push_back({.name = result_.names.back(), .shop = needs_shop ? item.shop : ""});
  }

  void report() {
    row_tally all;
    std::vector<bool> is_seen(items_.products());
    std::map<std::size_t, std::vector<price_use>> prices;
    for (sales_part& part : parts_) {
      result_.feature_conflict = result_.feature_conflict ? result_.feature_conflict : part.feature_conflict;
      all.voided += part.tally.voided;
      all.refunded += part.tally.refunded;
      all.refunds += part.tally.refunds;
      all.movements += part.tally.movements;
      all.nameless += part.tally.nameless;
      all.of_other_shops += part.tally.of_other_shops;
      for (const auto& [item, units] : part.tally.unlisted) {
        all.unlisted[item] += units;
      }
      for (const std::size_t product : part.products) {
        is_seen[product] = true;
      }
      for (std::size_t column = 0; column < part.prices.size(); ++column) {
        std::ranges::move(part.prices[column], std::back_inserter(prices[part.products[column]]));
      }
    }
    for (const auto& [product, uses] : prices) {
      result_.survey.products[product].price =
          uses.empty() ? std::nullopt : std::optional(present_price(uses, dates_));
    }
    if (!missing_column_.empty() && query_.is_for_sales() && std::ranges::count(is_seen, false) > 0) {
      throw input_error(missing_column_);
    }
    left_out_every_row_ = all.voided + all.refunded + all.nameless > 0;
    report_rows(all, result_.log);
    items_.report(all.unlisted, is_seen, result_.log);
  }

  const sales_query& query_;
  catalogue items_;
  calendar calendar_;
  std::vector<sales_part> parts_;
  sales_reading result_;
  shared_remarks notes_;
  shared_remarks warnings_;
  std::set<std::string> met_headings_;
  std::vector<std::string> last_headings_;
  std::string missing_column_;  ///< The error, if no other file has the product.
  std::string first_name_;
  std::vector<std::chrono::sys_days> dates_;  ///< Empty, or that of each day's number.
  bool is_one_of_many_ = false;
  std::size_t sheets_read_ = 0;
  bool left_out_every_row_ = false;
};

}  // namespace

sales_reading read_sales_files(const source_list& files, const sales_query& query) {
  if (files.empty()) {
    throw input_error("expected the path of a file, but found none");
  }
  check_roles(query.options.map);
  std::vector<table_file> opened;
  for (const source& file : files) {
    opened.emplace_back(file, query.options, sales_headings(query));
  }
  const corrections none;
  std::optional<files_reader> reader(std::in_place, query, none);
  const corrections known = reader->read(opened);
  if (!known.notes.empty()) {
    reader.emplace(query, known).read(opened);
  }
  return reader->join(known);
}

}  // namespace planner::reading
