#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

#include <newsvendor/history/diagnostics.hpp>

#include "planner/commands/demand/demand.hpp"
#include "planner/core/numbers.hpp"
#include "planner/core/sentences.hpp"

namespace planner {
namespace {

/// With fewer days in the tail, one odd day moves the plan. Just under 10, as 200·(1 − 0.95) need not be 10.
constexpr double fewest_days_in_tail = 9.95;

/// Days whose weight is less than this share of the tail cannot sway a plan.
constexpr double negligible_share_of_tail = 0.01;

bool can_sway(double weight, const background& about) {
  return weight > negligible_share_of_tail * (1 - beta_of(about.asked.objective));
}

/// The names of the days, or none if they are so old that they hardly count.
std::vector<std::string> days_that_sway(const std::vector<Eigen::Index>& rows, const nv::scenarios& weighted,
                                        const sales_history& history, const background& about) {
  std::vector<std::string> names;
  double weight = 0;
  for (const Eigen::Index row : rows) {
    names.push_back(name_of_day(history, row));
    weight += weighted.probability(row);
  }
  return !about.asked.days.half_life || can_sway(weight, about) ? names : std::vector<std::string>();
}

void warn_of_late_starters(const nv::scenarios& weighted, const sales_history& history,
                           const std::vector<std::string>& products, background& about) {
  constexpr std::size_t most_names = 40;
  std::vector<nv::late_starter> late = nv::late_starters(weighted);
  std::erase_if(late, [&](const nv::late_starter& one) { return !can_sway(one.weight_before, about); });
  if (late.empty()) {
    return;
  }
  std::ranges::stable_sort(late, std::greater{}, &nv::late_starter::first_sale);
  std::vector<std::string> names;
  for (std::size_t index = 0; index < std::min(late.size(), most_names); ++index) {
    names.push_back(fmt::format("{} until {}",
                                in_quotes(products[static_cast<std::size_t>(late[index].product)]),
                                name_of_day(history, late[index].first_sale)));
  }
  if (late.size() > most_names) {
    names.push_back(fmt::format("and {} more", late.size() - most_names));
  }
  const std::string latest = name_of_day(history, late.front().first_sale);
  about.warnings.push_back(fmt::format(
      "The history of {} opens with a long run of zeros, which count as days without demand and lower the "
      "order: {}. If sales had not begun, {}.",
      counted(late.size(), "product"), fmt::join(names, ", "),
      history.dates.empty() ? "remove the rows before " + latest + ", or add dates and use --since"
                            : "add --since " + latest));
}

/// Whether a day between these two falls on a weekday on which the shop sells, or may do so.
bool opens_between(const sales_history& history, std::chrono::sys_days last, std::chrono::sys_days planned) {
  constexpr std::chrono::days week{7};
  const bool knows_its_week = last - history.dates.front() >= week;
  for (Eigen::Index row = 0; const std::chrono::sys_days day : history.dates) {
    const std::chrono::days wait = std::chrono::weekday{day} - std::chrono::weekday{last};
    if (last + (wait.count() == 0 ? week : wait) < planned && (history.demand.row(row).array() > 0).any()) {
      return true;
    }
    ++row;
  }
  return !knows_its_week && planned - last > std::chrono::days{1};
}

}  // namespace

std::string name_of_day(const sales_history& history, Eigen::Index row) {
  return history.dates.empty() ? fmt::format("day {}", row + 1)
                               : date_text(history.dates[static_cast<std::size_t>(row)]);
}

void warn_of_closed_days(const nv::scenarios& weighted, const sales_history& history, background& about) {
  const std::vector<std::string> closed = days_that_sway(nv::closed_days(weighted), weighted, history, about);
  if (!closed.empty() && !about.asked.days.skip_closed_days) {
    about.warnings.push_back(fmt::format(
        "Nothing sold on {} ({}), and such days pass for the worst ones. If the shop was closed, plan with "
        "--skip-closed-days.",
        counted(closed.size(), "day"), listed(closed)));
  }
}

void warn_of_nearly_closed_days(const nv::scenarios& weighted, const sales_history& history,
                                background& about) {
  std::vector<Eigen::Index> rows = nv::nearly_closed_days(weighted);
  std::erase_if(rows, [&](Eigen::Index row) {  // What is unknown may have sold as usual.
    return weighted.demand().row(row).hasNaN();
  });
  const std::vector<std::string> nearly = days_that_sway(rows, weighted, history, about);
  if (!nearly.empty()) {
    about.warnings.push_back(fmt::format(
        "Next to nothing sold on {} ({}), and such days pass for the worst ones. If the shop was all but "
        "closed, {}.",
        counted(nearly.size(), "day"), listed(nearly),
        history.dates.empty() ? "remove those rows"
                              : fmt::format("plan with --skip-days {} to leave {} out",
                                            fmt::join(nearly, ","), nearly.size() == 1 ? "it" : "them")));
  }
}

void warn_of_zeros(const nv::scenarios& weighted, const sales_history& history,
                   const std::vector<std::string>& products, background& about) {
  warn_of_closed_days(weighted, history, about);
  warn_of_nearly_closed_days(weighted, history, about);
  if (!about.asked.days.forecast) {
    warn_of_late_starters(weighted, history, products, about);
  }
  warn_of_unsold_products(weighted, products, about);
}

void warn_of_unsold_products(const nv::scenarios& weighted, const std::vector<std::string>& products,
                             background& about) {
  std::vector<std::string> unsold;
  for (const Eigen::Index product : nv::unsold_products(weighted)) {
    unsold.push_back(products[static_cast<std::size_t>(product)]);
  }
  if (!unsold.empty()) {
    about.warnings.push_back(fmt::format("{} sold nothing on the days used, which counts as no demand.",
                                         listed_in_quotes(unsold)));
  }
}

void warn_of_outlying_sales(const nv::scenarios& weighted, const sales_history& history, background& about) {
  std::vector<std::string> cells;
  std::set<std::string> days;
  for (const auto& [day, product, usual] : nv::outlying_sales(weighted)) {
    const double sold = weighted.demand()(day, product);
    if (!about.asked.days.half_life || can_sway(weighted.probability(day) * sold / usual, about)) {
      cells.push_back(fmt::format("{} of {} on {} (usually {})", exact_text(sold),
                                  in_quotes(history.names[static_cast<std::size_t>(product)]),
                                  name_of_day(history, day), amount_text(usual)));
      days.insert(name_of_day(history, day));
    }
  }
  if (!cells.empty()) {
    about.warnings.push_back(fmt::format(
        "Far more sold than on any ordinary day: {}. That counts as demand, and can raise an order many "
        "times "
        "over. Correct what is mistyped; to leave out a one-off, {}.",
        listed(cells),
        has_distinct_dates(history) ? fmt::format("plan with --skip-days {}", fmt::join(days, ","))
                                    : "remove its row"));
  }
}

std::string stocked_products(const nv::assortment& shop) {
  std::vector<std::string> names;
  for (std::size_t index = 0; index < shop.products.size(); ++index) {
    if (shop.products[index].on_hand > 0) {
      names.push_back(shop.names[index]);
    }
  }
  return listed_in_quotes(names);
}

void warn_of_stock_ahead(const sales_history& history, const nv::assortment& shop, background& about) {
  const std::optional<std::chrono::sys_days> planned = about.days->planned;
  const std::string stocked = stocked_products(shop);
  if (stocked.empty() || !planned || history.dates.empty()) {
    return;
  }
  const std::chrono::sys_days last = history.last_date.value_or(history.dates.back());
  if (opens_between(history, last, *planned)) {
    about.warnings.push_back(
        fmt::format("The stock on hand of {} counts in full for {}, but the sales end on {}, and the days "
                    "between will use "
                    "some or all of it. Give as {} only what will be left by then, or 0.",
                    stocked, date_text(*planned), date_text(last),
                    about.asked.command == command::order ? "--on-hand" : "on_hand"));
  }
}

void warn_of_thin_tail(double days_in_tail, std::string_view among, std::string_view remedy,
                       background& about) {
  if (days_in_tail < fewest_days_in_tail) {
    const std::string count = fmt::format("{:.2g}", days_in_tail);
    about.warnings.push_back(fmt::format(
        "The tail is thin: {} {} come to only {} {}, so chance shapes their figures. For 10 or more, {}.",
        worst_days(about.asked.objective), among, count, count == "1" ? "day" : "days", remedy));
  }
}

}  // namespace planner
