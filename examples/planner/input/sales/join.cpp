#include "planner/input/sales/join.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <set>
#include <unordered_map>

#include "planner/core/wording.hpp"
#include "planner/input/sales/read/ledger.hpp"

namespace planner::reading {
namespace {

/// How many sales add up to the last row, or 0 if it is not the sum of the others.
std::size_t sales_summed_by_last_row(const growing_matrix& demand) {
  constexpr double rounding = 1e-9;  // Of adding decimals in binary.
  const std::size_t last = demand.rows() - 1;
  std::size_t sales = 0;
  for (std::size_t product = 0; product < demand.columns(); ++product) {
    const double total = demand[last][product];
    double sum = 0;
    for (std::size_t day = 0; day < last && sum <= 2 * total; ++day) {
      if (demand[day][product] > 0) {
        sum += demand[day][product];
        ++sales;
      }
    }
    if (!(std::abs(sum - total) <= rounding * total)) {
      return 0;
    }
  }
  return sales;
}

/// In a file without dates, leaves out a last row that has no label but is the sum of those above.
void drop_unlabelled_totals(raw_history& history, file_log& log) {
  // A few small figures can add up by chance, as 10, 20 and 30 do.
  constexpr std::size_t least_days_to_suspect = 3;
  constexpr std::size_t least_days_to_be_sure = 5;
  constexpr std::size_t least_sales_to_be_sure = 8;
  if (history.lines.empty() || history.demand.rows() <= least_days_to_suspect) {
    return;
  }
  const std::size_t sales = sales_summed_by_last_row(history.demand);
  if (sales >= least_sales_to_be_sure && history.demand.rows() > least_days_to_be_sure) {
    log.note(fmt::format("left out line {} as a totals row, since it is the sum of the rows above",
                         history.lines.back()));
    row_order kept = history.every_row();
    kept.pop_back();
    history.reorder(kept);
  } else if (sales >= least_days_to_suspect) {
    log.note(fmt::format(
        "read line {} as a day, though it is the sum of the rows above; if it is a totals row, remove it",
        history.lines.back()));
  }
}

/// One day can have two spellings, which were told apart until the order of dates was settled.
void sort_by_date(raw_history& history, const std::vector<std::chrono::sys_days>& dates) {
  history.dates.resize(history.days.size());
  std::ranges::transform(history.days, history.dates.begin(), [&](std::uint32_t day) { return dates[day]; });
  if (std::ranges::adjacent_find(history.dates, std::greater_equal()) == history.dates.end()) {
    return;
  }
  row_order order = history.every_row();
  std::ranges::stable_sort(order, {}, [&](std::uint32_t row) { return history.dates[row]; });
  row_order kept;
  for (const std::uint32_t row : order) {
    if (history.has_sums && !kept.empty() && history.dates[kept.back()] == history.dates[row]) {
      history.add_up(kept.back(), row);
    } else {
      kept.push_back(row);
    }
  }
  history.reorder(kept);
}

/// A part's row.
struct part_day {
  sales_part* part;
  std::size_t row;

  [[nodiscard]] std::span<double> demand() const {
    return part->history.demand[row].first(part->products.size());
  }
};

/// What one export says of a day. A repeated header can cut that into pages.
struct account {
  std::vector<part_day> pages;
  bool is_replaced = false;

  [[nodiscard]] const sales_part& part() const { return *pages.front().part; }
  [[nodiscard]] day_facts facts() const {
    day_facts all{.has_sales = has_sales()};
    for (const part_day& page : pages) {
      all.add(page.part->history.facts.empty() ? day_facts() : page.part->history.facts[page.row]);
    }
    return all;
  }

  [[nodiscard]] bool has_sales() const {
    return std::ranges::any_of(pages,
                               [](const part_day& page) { return page.part->history.has_sales(page.row); });
  }
  /// Whether a product that it does not name sold 0, or is unknown to it.
  [[nodiscard]] bool is_complete() const { return part().history.has_sums && has_sales(); }

  [[nodiscard]] std::map<std::size_t, double> sales() const {
    std::map<std::size_t, double> found;
    for (const part_day& page : has_sales() ? std::span(pages) : std::span<const part_day>()) {
      for (std::size_t column = 0; column < page.demand().size(); ++column) {
        found[page.part->products[column]] += page.demand()[column];
      }
    }
    return found;
  }
};

class part_joiner {
 public:
  part_joiner(std::vector<sales_part>& parts, const std::vector<std::string>& names,
              const read_options& options, file_log& log)
      : parts_(parts),
        names_(names),
        options_(options),
        log_(log),
        joined_(names.size(), parts.front().history.features.columns()),
        tells_shops_(std::ranges::none_of(parts, [](const sales_part& part) { return part.shops.empty(); })) {
  }

  raw_history join() {
    const std::map<std::int64_t, std::vector<part_day>> days = gather_days();
    check_cells(days.size(), names_.size(), options_.limits.cells, log_);
    joined_.weights = growing_matrix(parts_.front().history.weights.columns());
    for (const auto& [key, pages] : days) {
      const raw_history& first = pages.front().part->history;
      day_ = first.dates.empty() ? fmt::format("day {}", joined_.rows() + 1)
                                 : date_text(first.dates[pages.front().row]);
      std::vector<account> accounts = accounts_of(pages);
      settle(accounts);
      add_day(accounts);
      if (!first.dates.empty()) {
        joined_.dates.push_back(first.dates[pages.front().row]);
      }
    }
    report();
    return std::move(joined_);
  }

 private:
  std::map<std::int64_t, std::vector<part_day>> gather_days() {
    std::map<std::int64_t, std::vector<part_day>> days;
    for (sales_part& part : parts_) {
      const raw_history& history = part.history;
      if (history.weights.columns() != parts_.front().history.weights.columns()) {
        throw log_.error(fmt::format("only one of {} and {} has weights, but every day needs one or none",
                                     source_of(parts_.front()), source_of(part)));
      }
      for (std::size_t row = 0; row < history.rows(); ++row) {
        const std::int64_t key = !history.dates.empty()  ? history.dates[row].time_since_epoch().count()
                                 : !history.days.empty() ? std::int64_t{history.days[row]}
                                                         : std::ssize(days);
        std::vector<part_day>& pages = days[key];
        if (!pages.empty() && pages.back().part == &part) {
          throw file_log(part.file).error(
              history.lines[row], fmt::format("the date is repeated from line {}, but each day may have only "
                                              "one row; to have rows added up, give --overlap add",
                                              history.lines[pages.back().row]));
        }
        pages.push_back({&part, row});
      }
    }
    return days;
  }

  [[nodiscard]] std::string source_of(const sales_part& part) const {
    const bool shares_file = std::ranges::count(parts_, part.file, &sales_part::file) > 1;
    return shares_file ? fmt::format("{} from line {}", part.file, part.line) : part.file;
  }

  /// Two exports of a day open or close it with the same sale, and two pages of one export do not. Without
  /// times or receipts, one such likeness can be chance.
  [[nodiscard]] bool is_next_page(const account& earlier, const part_day& later) const {
    const part_day& first = earlier.pages.front();
    const part_day& last = earlier.pages.back();
    if (options_.overlap || !later.part->history.has_sums ||
        !std::all_of(last.part + 1, later.part + 1,
                     [](const sales_part& part) { return part.repeats_header; })) {
      return false;
    }
    const day_facts& facts = later.part->history.facts[later.row];
    const bool opens_alike = first.part->history.facts[first.row].first_sale == facts.first_sale;
    const bool closes_alike = last.part->history.facts[last.row].last_sale == facts.last_sale;
    if (!facts.first_sale) {  // Days are columns, so the pages of an export have different products.
      return std::ranges::count(first.part->products, later.part->products.empty()
                                                          ? names_.size()
                                                          : later.part->products.front()) == 0 ||
             first.part->shops != later.part->shops;
    }
    return later.part->has_stamps ? !opens_alike && !closes_alike : !opens_alike || !closes_alike;
  }

  std::vector<account> accounts_of(const std::vector<part_day>& pages) {
    std::vector<account> accounts;
    for (const part_day& page : pages) {
      if (accounts.empty() || !is_next_page(accounts.back(), page)) {
        accounts.emplace_back();
      } else if (page.part->shops == accounts.back().part().shops &&
                 (paged_.empty() || paged_.back() != day_)) {
        paged_.push_back(day_);
      }
      accounts.back().pages.push_back(page);
    }
    return accounts;
  }

  /// Whether an export was cut within a day, and the next has its later receipts.
  [[nodiscard]] bool goes_on(const day_facts& one, const day_facts& other) const {
    // A single stamp can be the moment of an export, unless the flags have moved it into this day.
    const bool are_sales = options_.day_starts || !options_.zone.empty() ||
                           (one.first_time < one.last_time && other.first_time < other.last_time);
    return one.timed_rows > 0 && other.timed_rows > 0 &&
           (have_other_receipts(one, other) || (are_sales && one.least_receipt == day_facts::no_receipt)) &&
           (one.last_time < other.first_time || other.last_time < one.first_time);
  }

  static bool have_other_receipts(const day_facts& one, const day_facts& other) {
    return one.least_receipt != other.least_receipt &&
           std::max(one.least_receipt, other.least_receipt) != day_facts::no_receipt;
  }

  /// Equal totals can be chance. Exports of the same sales also agree on their receipts or on their times.
  static bool are_other_sales(const day_facts& one, const day_facts& other) {
    const auto is_apart = [](auto left, auto right) {
      return std::chrono::abs(left - right) >= std::chrono::minutes(1);
    };
    const bool share_receipts =
        one.least_receipt == other.least_receipt && one.least_receipt != day_facts::no_receipt;
    return one.timed_rows > 0 && other.timed_rows > 0
               ? !share_receipts && is_apart(one.first_time, other.first_time) &&
                     is_apart(one.last_time, other.last_time)
               : have_other_receipts(one, other);
  }

  [[nodiscard]] input_error conflict(const account& earlier, const account& later,
                                     std::string_view difference) const {
    return log_.error(
        fmt::format("{} is in both {} and {}, and they differ: {}; give {}--overlap latest to keep the file "
                    "that comes last, or --overlap add if they hold different sales. If they share only some "
                    "sales, export that day whole",
                    day_, source_of(earlier.part()), source_of(later.part()), difference,
                    earlier.part().is_of_a_sheet ? "--sheet NAME to read one sheet, " : ""));
  }

  /// Exports of different shops are no rivals.
  void settle(std::vector<account>& accounts) {
    std::unordered_map<std::size_t, std::vector<std::size_t>> by_shop;
    const std::vector<std::size_t> one_shop{0};
    bool overlaps = false;
    for (std::size_t later = 0; later < accounts.size() && accounts.size() > 1; ++later) {
      std::set<std::size_t> rivals;
      for (const part_day& page : accounts[later].pages) {
        for (const std::size_t shop : tells_shops_ ? page.part->shops : one_shop) {
          rivals.insert(by_shop[shop].begin(), by_shop[shop].end());
          by_shop[shop].push_back(later);
        }
      }
      rivals.erase(later);
      for (const std::size_t earlier : rivals) {
        if (!options_.overlap && goes_on(accounts[earlier].facts(), accounts[later].facts())) {
          divided_.push_back(day_);
          continue;
        }
        overlaps |= options_.overlap == overlap_rule::add ||
                    (!accounts[earlier].is_replaced && replace(accounts[earlier], accounts[later]));
      }
    }
    if (overlaps) {
      overlapping_.push_back(day_);
    }
  }

  /// Takes from the earlier account all that the later one tells, and returns whether there was any.
  bool replace(account& earlier, const account& later) const {
    const std::map<std::size_t, double> before = earlier.sales();
    const std::map<std::size_t, double> after = later.sales();
    const auto units = [](const std::map<std::size_t, double>& sales, std::size_t product,
                          const account& of) {
      const auto found = sales.find(product);
      return found != sales.end() ? found->second : of.is_complete() ? 0 : empty_cell;
    };
    bool overlaps = false;
    for (const auto* const sales : {&before, &after}) {
      for (const auto& [product, ignored] : *sales) {
        constexpr double rounding = 1e-9;  // Of adding decimals in another order.
        const double first = units(before, product, earlier);
        const double second = units(after, product, later);
        overlaps |= !std::isnan(first - second);
        if (!options_.overlap && std::abs(first - second) > rounding * std::abs(first)) {
          throw conflict(earlier, later,
                         fmt::format("{} sold {} in one and {} in the other", in_quotes(names_[product]),
                                     first + 0.0, second + 0.0));
        }
      }
    }
    if (overlaps && !options_.overlap && are_other_sales(earlier.facts(), later.facts())) {
      throw conflict(earlier, later, "the totals are the same, but the times or the receipts are not");
    }
    earlier.is_replaced = later.is_complete();
    for (const part_day& page : earlier.pages) {
      for (std::size_t column = 0; column < page.demand().size(); ++column) {
        if (!std::isnan(units(after, page.part->products[column], later))) {
          page.demand()[column] = empty_cell;
          for (growing_matrix& cells : page.part->history.layers) {
            if (cells.columns() > 0) {
              cells[page.row][column] = empty_cell;
            }
          }
        }
      }
    }
    return overlaps;
  }

  void add_day(const std::vector<account>& accounts) {
    const std::size_t row = joined_.rows();
    const bool is_complete = std::ranges::any_of(accounts, &account::is_complete);
    std::ranges::fill(joined_.add_row(), is_complete ? no_row : empty_cell);
    joined_.has_sums |= is_complete;
    joined_.facts.emplace_back();
    for (const account& each : accounts) {
      joined_.facts.back().add(each.is_replaced ? day_facts() : each.facts());
      for (const part_day& page : each.is_replaced ? std::span<const part_day>() : std::span(each.pages)) {
        add_page(page, row);
      }
    }
  }

  /// What one file leaves empty, another may tell.
  void add_page(const part_day& page, std::size_t row) {
    const raw_history& history = page.part->history;
    const std::vector<std::size_t>& products = page.part->products;
    for (std::size_t column = 0; column < products.size(); ++column) {
      double& cell = joined_.demand[row][products[column]];
      const double units = page.demand()[column];
      if (std::isnan(cell) ? !is_no_row(units) : is_no_row(cell)) {
        cell = units;
      } else if (!std::isnan(units)) {
        cell += units;
      }
    }
    for (std::size_t layer = 0; layer < history.layers.size(); ++layer) {
      for (std::size_t column = 0; column < std::min(products.size(), history.layers[layer].columns());
           ++column) {
        add_to_layer(layer, joined_.layer(layer)[row][products[column]],
                     history.layers[layer][page.row][column]);
      }
    }
    for (std::size_t feature = 0; feature < history.features.columns(); ++feature) {
      joined_.add_feature(row, feature, history.features[page.row][feature]);
      joined_.features_differ[feature] = joined_.features_differ[feature] || history.features_differ[feature];
    }
    std::ranges::copy(history.weights[page.row], joined_.weights[row].begin());
  }

  void report() {
    if (!overlapping_.empty()) {
      const std::string_view outcome = !options_.overlap ? "counted once, being the same in each"
                                       : options_.overlap == overlap_rule::add ? "added up"
                                                                               : "taken from the last";
      log_.note(fmt::format("{} in more than one file, and {}: {}",
                            counted(overlapping_.size(), "day") + (overlapping_.size() == 1 ? " is" : " are"),
                            outcome, listed(overlapping_)));
    }
    if (!divided_.empty()) {
      divided_.erase(std::unique(divided_.begin(), divided_.end()), divided_.end());
      log_.note(fmt::format("added up the sales of {} from several files, whose sales follow each other",
                            listed(divided_)));
    }
    if (!paged_.empty()) {
      log_.note(
          fmt::format("added up the rows of {} from both sides of a repeated header; if those are two "
                      "exports of the same sales, give --overlap latest",
                      listed(paged_)));
    }
  }

  std::vector<sales_part>& parts_;
  const std::vector<std::string>& names_;
  const read_options& options_;
  file_log& log_;
  raw_history joined_;
  bool tells_shops_;
  std::string day_;  ///< That is being joined, as messages give it.
  std::vector<std::string> overlapping_;
  std::vector<std::string> paged_;
  std::vector<std::string> divided_;
};

}  // namespace

raw_history join_parts(std::vector<sales_part> parts, const std::vector<std::chrono::sys_days>& dates,
                       const std::vector<std::string>& names, const sales_query& query, file_log& log) {
  for (sales_part& part : parts) {
    if (part.naming != parts.front().naming) {
      const bool is_dated = part.naming > parts.front().naming;
      throw log.error(
          fmt::format("{} tells its days in a way that {} does not, so they cannot be joined; give each a "
                      "column of dates",
                      (is_dated ? part : parts.front()).file, (is_dated ? parts.front() : part).file));
    }
    if (!dates.empty()) {
      sort_by_date(part.history, dates);
    }
  }
  if (parts.size() > 1) {
    return part_joiner(parts, names, query.options, log).join();
  }
  raw_history& history = parts.front().history;
  history.move_columns(parts.front().products, names.size(), history.has_sums ? no_row : empty_cell);
  if (parts.front().naming == day_naming::position && query.is_for_sales()) {
    drop_unlabelled_totals(history, log);
  }
  return std::move(history);
}

}  // namespace planner::reading
