#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <functional>

#include "planner/input/sales/assign/evidence.hpp"
#include "planner/input/text/date_syntax.hpp"
#include "planner/input/text/time_syntax.hpp"

// The evidence on when a sale was made.

namespace planner::reading {
namespace {

constexpr std::string_view period_words =
    "week month quarter year period woche monat jahr semaine mois annee semana mes ano";
constexpr std::string_view day_words = "day weekday dayofweek tag wochentag jour dia";
/// A date under these tells when a report was made.
constexpr std::string_view export_words =
    "export exported print printed generated requested downloaded updated modified lastupdate lastmodified "
    "erstellt gedruckt imprime impreso generado dicetak";

/// Headings run words together, as in "exportdate".
bool opens_or_ends_with(const column_profile& column, std::string_view words) {
  return std::ranges::any_of(split(words, ' '), [&](std::string_view word) {
    return column.key.starts_with(word) || column.key.ends_with(word);
  });
}

/// The columns whose first cell is a date, narrowed to those most likely to hold the day of the sale.
column_list columns_of_dates(const evidence& table) {
  const column_list headed = table.free.candidates(role_of(sales_role::date));
  column_list dated = table.free.rest();
  std::erase_if(dated, [&](std::size_t column) {
    return (table.free.names_a_product(column) && std::ranges::count(headed, column) == 0) ||
           !parse_calendar_date(table[column].first);
  });
  // Only some rows have a day of cancellation or refund.
  for (const std::string_view words :
       {export_words, std::string_view("report"), period_words, std::string_view("void cancel refund")}) {
    prefer(dated, [&](std::size_t column) { return !opens_or_ends_with(table[column], words); });
  }
  if (const auto surest = std::ranges::find_first_of(headed, dated); surest != headed.end()) {
    return {*surest};
  }
  for (const std::string_view words : {"date day", "created"}) {
    prefer(dated, [&](std::size_t column) { return opens_or_ends_with(table[column], words); });
  }
  return dated;
}

/// The columns of the year, the month and the day, if they are to tell the date.
column_list year_month_and_day(const evidence& table) {
  column_list parts;
  for (const sales_role part : {sales_role::year, sales_role::month, sales_role::day}) {
    const column_list found = table.headed(part);
    if (found.empty() || table.is_mapped(sales_role::date)) {
      return {};
    }
    parts.push_back(found.front());
  }
  std::string date;
  join_date(table.rows[parts[0]], table.rows[parts[1]], table.rows[parts[2]], date);
  const column_list headed = table.headed(sales_role::date);
  const bool has_rival = !headed.empty() && table[headed.front()].key == "date" && headed.front() != parts[2];
  return table.is_mapped(sales_role::day) ||
                 (parse_calendar_date(date) && !has_rival && columns_of_dates(table).empty())
             ? parts
             : column_list();
}

/// Adding up by "day" alone, beside "month", would make one day of several.
void refuse_split_date(const evidence& table, std::size_t date) {
  constexpr std::ptrdiff_t most_digits_of_a_part = 2;
  const bool is_part = std::ranges::count_if(table.rows[date], is_digit) <= most_digits_of_a_part;
  const bool is_period = opens_or_ends_with(table[date], period_words);
  column_list parts = table.free.rest();
  std::erase_if(parts, [&](std::size_t column) {
    return table[column].is_headed(day_words) ? !is_period
                                              : !(is_part && opens_or_ends_with(table[column], period_words));
  });
  if (!parts.empty()) {
    parts.insert(std::ranges::lower_bound(parts, date), date);
    throw table.refusal(
        fmt::format("the day is spread over the columns {}; expected one column of dates, or the three "
                    "columns year, month and day",
                    table.with_examples(parts)));
  }
}

void assign_date(evidence& table, bool matters) {
  sales_layout& layout = table.layout;
  if (const column_list parts = year_month_and_day(table); !parts.empty()) {
    for (const sales_role part : {sales_role::year, sales_role::month, sales_role::day}) {
      layout.date.push_back(table.assign(part, parts[layout.date.size()]));
    }
    return;
  }
  const column_list found = date_candidates(table);
  const auto differs = [&](std::size_t column) {
    return sampled_days(table, {column}) != sampled_days(table, {found.front()});
  };
  if (matters && found.size() > 1 && std::ranges::any_of(found, differs)) {
    throw table.doubt(sales_role::date, found);
  }
  if (found.empty()) {
    return;
  }
  const column_list headed = table.headed(sales_role::date);
  const bool is_headed = std::ranges::count(headed, found.front()) > 0;
  if (is_headed && found.front() == headed.front()) {
    table.free.take(role_of(sales_role::date));  // It refuses a repeated heading.
  }
  layout.date = {table.assign(sales_role::date, found.front(), is_headed ? "" : "as it holds dates")};
  if (layout.form == sales_form::long_form && !table.is_mapped(sales_role::date)) {
    refuse_split_date(table, found.front());
  }
}

/// The different times of day in a column. Midnight alone is how programs write a date without a time.
std::size_t count_times(const column_profile& column) {
  std::set<std::chrono::seconds> times;
  for (const std::string_view cell : column.different) {
    if (const std::optional<written_time> time = time_in_cell(cell); time && times.size() < 2) {
      times.insert(time->since_midnight);
    }
  }
  return times.size() == 1 && times.begin()->count() == 0 ? 0 : times.size();
}

void assign_time(evidence& table) {
  sales_layout& layout = table.layout;
  column_list found = table.headed(sales_role::time);
  const bool is_headed = !found.empty();
  if (!is_headed && !table.is_mapped(sales_role::time) && layout.form == sales_form::long_form) {
    found = table.unclaimed();
    std::erase_if(found, [&](std::size_t column) {
      return !table[column].says("time timestamp datetime opened created jam waktu saat klokkeslett") ||
             table[column].first.find(':') == std::string_view::npos || count_times(table[column]) < 2 ||
             (!parse_time(table[column].first) &&
              sampled_days(table, {column}) != sampled_days(table, layout.date));
    });
  }
  if (!found.empty() && (table[found.front()].filled > 0 || table.is_mapped(sales_role::time))) {
    layout.time = table.assign(sales_role::time, found.front(), is_headed ? "" : "as it holds times of day");
  }
  const std::size_t times_in_date = layout.date.size() == 1 ? count_times(table[layout.date.front()]) : 0;
  layout.has_stamps = layout.time || times_in_date > 1;
  if (layout.time && count_times(table[*layout.time]) > 0) {
    layout.clock = layout.time;
  } else if (times_in_date > 0 && !table.is_mapped(sales_role::time)) {
    layout.clock = layout.date.front();
  }
  if (!layout.clock || layout.date.empty()) {
    return;
  }
  const column_profile& clock = table[*layout.clock];
  const column_profile& date = table[layout.date.front()];
  const auto is_zone_utc = [&](std::size_t column) {
    return table[column].is_headed("timezone zone tz") &&
           parse_utc_offset(table[column].first) == std::chrono::minutes(0);
  };
  layout.is_clock_in_utc =
      clock.says("utc gmt") || date.says("utc gmt") || std::ranges::any_of(table.unclaimed(), is_zone_utc);
  // A date that is not always that of the stamp beside it is the shop's own.
  layout.has_business_days =
      &clock != &date &&
      (date.says(business_day_words) ||
       (parse_calendar_date(clock.first) &&
        sampled_days(table, {*layout.clock}) != sampled_days(table, layout.date) && layout.date.size() == 1));
}

/// The dates within a line, each with its time if it has one.
std::vector<std::string> dates_within(std::string_view line) {
  constexpr std::size_t most_words = 7;  // As in "Monday, March 3, 2025 at 5:00 AM".
  constexpr std::size_t longest_title = 300;
  const std::vector<std::string_view> words = split(line.substr(0, longest_title), ' ');
  std::vector<std::string> dates;
  for (std::size_t from = 0; from < words.size(); ++from) {
    std::string found;
    for (std::size_t to = from, start = from;
         to < std::min(words.size(), start + most_words) && words[to] != "-"; ++to) {
      const std::string_view text(words[start].data(), words[to].data() + words[to].size());
      const bool is_whole = without_time(text).size() == text.size() || time_in_stamp(text);
      if (is_whole && !words[start].empty() && parse_calendar_date(text)) {
        found = text;
        from = to;
      }
    }
    if (!found.empty()) {
      dates.push_back(found);
    }
  }
  return dates;
}

/// The dates in a file's name that are written as YYYY-MM-DD, with any mark between the parts.
std::vector<std::string> dates_in_name(std::string_view name) {
  constexpr std::size_t length = std::string_view("YYYY-MM-DD").size();
  name.remove_prefix(name.rfind('/') + 1);
  std::vector<std::string> dates;
  for (std::size_t at = 0; at + length <= name.size(); ++at) {
    std::string date(name.substr(at, length));
    if (date[4] == date[7] && !is_digit(date[4]) &&
        parse_iso_date(date.replace(4, 1, "-").replace(7, 1, "-"))) {
      dates.push_back(date);
    }
  }
  return dates;
}

}  // namespace

std::optional<std::string> day_in_title(std::string_view line) {
  const std::vector<std::string> dates = dates_within(line);
  const std::vector<std::string> words = plain_words(line);
  const auto says = [&](std::string_view list) {
    return std::ranges::any_of(words, [&](const std::string& word) { return has_word(list, word); });
  };
  if (says(export_words) || says("created run")) {
    return "";
  }
  const bool says_period = says(period_words) || says("weekly monthly quarterly annual ytd mtd wc") ||
                           folded(line).find("w/") != std::string::npos;
  if (dates.empty()) {
    return says_period && !says("period") ? std::nullopt : std::optional<std::string>("");
  }
  const written_date first = *parse_calendar_date(dates.front());
  const written_date last = *parse_calendar_date(dates.back());
  // A business day runs from one morning until the next.
  const std::optional<written_time> opens = time_in_stamp(dates.front());
  const std::optional<written_time> closes = time_in_stamp(dates.back());
  const bool is_overnight = opens && closes && closes->since_midnight <= opens->since_midnight &&
                            (first.shifted(1)[0] == last[0] || first.shifted(1)[1] == last[1]);
  // The start of a period can lack its year, as in "1 Mar - 31 Mar 2025".
  const std::string_view before = trimmed(line.substr(0, line.find(dates.front())));
  const std::vector<std::string> lead = plain_words(before.substr(0, before.rfind(' ')));
  const bool follows_a_start =
      (before.ends_with('-') || before.ends_with("–") || before.ends_with(" bis")) &&
      (is_all_digits(lead.back()) || parse_calendar_date("1 " + lead.back() + " 2024"));
  const bool is_open_period =
      dates.size() == 1 && (says_period || follows_a_start || says("since from to until through ending as"));
  return (first == last || is_overnight) && !is_open_period ? std::optional(dates.front()) : std::nullopt;
}

bool holds_dates(const table& rows, const sales_query& query) {
  const evidence table(rows, query);
  const column_list days = day_columns(table);
  return !date_candidates(table).empty() ||
         (!days.empty() && parse_calendar_date(table[days.front()].heading));
}

void assign_stated_day(evidence& table, bool is_one_of_many) {
  constexpr std::string_view remedy =
      "export the report that gives each sale's date, or one report for each day";
  const file_log& log = table.rows.log();
  std::vector<std::string> titles = table.rows.title();
  titles.push_back(log.sheet() ? log.sheet()->name : "");
  std::string& day = table.layout.stated_day;
  for (const std::string& title : titles) {
    const std::optional<std::string> stated = day_in_title(title);
    if (!stated ||
        (!day.empty() && !stated->empty() && parse_calendar_date(day) != parse_calendar_date(*stated))) {
      throw table.refusal(
          fmt::format("expected a column \"date\", but this is a summary of the period {}; {}",
                      in_quotes(title), remedy));
    }
    day = day.empty() ? *stated : day;
  }
  // One date in the name of a single file is more likely the day of the export.
  const std::vector<std::string> named = day.empty() ? dates_in_name(log.name()) : std::vector<std::string>();
  if (named.size() > (is_one_of_many ? 0 : 1) && day_in_title(log.name().substr(log.name().rfind('/') + 1)) &&
      named.front() == named.back()) {
    day = named.front();
  }
  if (day.empty()) {
    throw table.refusal(
        fmt::format("expected a column \"date\", but found only {}; {}; or if one holds the dates, give "
                    "--map date=HEADING",
                    listed_in_quotes(table.rows.headings()), remedy));
  }
  // One day's sales are no history, so a single report may well be a summary.
  const std::string remark = fmt::format(
      "has no column of dates, so all rows were read as the sales of the one day that its {} gives",
      named.empty() ? "title" : "name");
  is_one_of_many ? table.rows.log().note(remark)
                 : table.rows.log().warn(fmt::format("{}; if it covers more, {}", remark, remedy));
}

// A product can be called "date", and then only its cells tell that a column holds the day.
column_list date_candidates(const evidence& table) {
  const column_list headed = table.headed(sales_role::date);
  if (table.is_mapped(sales_role::date)) {
    return headed.empty() ? headed : column_list{headed.back()};
  }
  if (column_list parts = year_month_and_day(table); !parts.empty()) {
    return parts;
  }
  const column_list dated = columns_of_dates(table);
  const bool heading_decides =
      !headed.empty() &&
      (dated.empty() || (table[headed.front()].key == "date" && table[headed.front()].filled > 0));
  return heading_decides ? column_list{headed.front()} : dated;
}

void assign_stamps(evidence& table, bool matters) {
  assign_date(table, matters);
  assign_time(table);
  sales_layout& layout = table.layout;
  // Shopify calls an order's number its "Name", and has a receipt's number only for some orders.
  const bool is_shopify = !layout.name.empty() && table[layout.name.front()].key.starts_with("lineitem");
  const std::optional<std::size_t> name = is_shopify ? column_headed(table.rows, "Name") : std::nullopt;
  const column_list receipts = table.headed(sales_role::receipt);
  if (name && !table.is_mapped(sales_role::receipt)) {
    layout.receipt = table.assign(sales_role::receipt, *name, "as a web shop numbers its orders there");
  } else if (!receipts.empty() &&
             (table[receipts.front()].filled > 0 || table.is_mapped(sales_role::receipt))) {
    layout.receipt = table.assign(sales_role::receipt, receipts.front());
  }
  layout.has_stamps = layout.has_stamps || layout.receipt;
}

bool could_head_a_day(const std::string& heading) {
  const std::string key = heading_key(heading);
  const std::string_view prefix(key.begin(), std::ranges::find_if(key, is_digit));
  const bool is_numbered = prefix.size() < key.size() && is_all_digits(key.substr(prefix.size())) &&
                           (prefix.empty() || has_word("d day tag w wk week kw t", prefix));
  return is_numbered || parse_calendar_date(heading) ||
         (std::ranges::any_of(heading, is_letter) &&
          (parse_calendar_date(heading + " 2024") || parse_calendar_date(heading + " 1 Jan 2024")));
}

column_list day_columns(const evidence& table) {
  const std::vector<std::string>& headings = table.rows.headings();
  column_list days = table.free.rest();
  const bool has_product_columns =
      std::erase_if(days, [&](std::size_t column) { return table.free.names_a_product(column); }) > 0;
  const auto is_date = [&](std::size_t column) { return parse_calendar_date(headings[column]).has_value(); };
  if (std::ranges::count_if(days, is_date) > 1) {
    std::erase_if(days, std::not_fn(is_date));
    return days;
  }
  // A wide table's products can be numbered too.
  if (has_product_columns || !date_candidates(table).empty()) {
    return {};
  }
  std::erase_if(days, [&](std::size_t column) { return !could_head_a_day(headings[column]); });
  return days.size() > 1 ? days : column_list();
}

std::vector<std::string> sampled_days(const evidence& table, const column_list& date) {
  std::vector<std::string> days(table.rows.sampled_rows());
  for (const std::size_t column : date) {
    for (std::size_t row = 0; row < days.size(); ++row) {
      // A serial date has its time after the point.
      const std::string_view cell = without_time(table[column].cells[row]);
      days[row].append(is_serial_date(cell) ? cell.substr(0, cell.find_first_of(".,")) : cell).append(" ");
    }
  }
  std::ranges::replace_if(
      days, [](const std::string& day) { return std::ranges::none_of(day, is_digit); }, std::string());
  return days;
}

bool repeats_days(const evidence& table, const column_list& date) {
  std::vector<std::string> days = sampled_days(table, date);
  std::erase(days, "");
  return std::set(days.begin(), days.end()).size() < days.size();
}

}  // namespace planner::reading
