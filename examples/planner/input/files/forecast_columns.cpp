#include "planner/input/files/forecast_columns.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "planner/core/wording.hpp"

namespace planner::reading {
namespace {

constexpr double percent = 100;
constexpr double median = 0.5;
constexpr std::string_view gap_letters = " _-.";

enum class outcome_kind { quantile, spelt_out_quantile, interval, unstated_interval, path };

struct outcome_heading {
  outcome_kind kind = outcome_kind::quantile;
  double key = 0;
  std::string group{};
};

std::string_view without_last_gap(std::string_view text) {
  return text.substr(0, text.find_last_not_of(gap_letters) + 1);
}

/// A bound without a number: Prophet's "yhat_lower", skforecast's "rye_lower_bound", or a bare "upper".
std::optional<outcome_heading> parse_bound(std::string_view text) {
  for (const std::string_view side : {"lower", "upper"}) {
    if (const std::size_t at = text.rfind(side); at != std::string_view::npos) {
      const std::string group(without_last_gap(text.substr(0, at)));
      const std::string rest = heading_key(text.substr(at + side.size()));
      const bool is_of_point = group.empty() || has_word(forecast_roles::point.headings, heading_key(group));
      if (rest == "bound" || (rest.empty() && is_of_point)) {
        return outcome_heading{outcome_kind::unstated_interval, side == "lower" ? 0.0 : 1.0, group};
      }
    }
  }
  return std::nullopt;
}

/// A heading such as "autoets-lo-80" is a group, a word and a number, of which only the last is needed.
std::optional<outcome_heading> parse_outcome(std::string_view heading) {
  const std::string text = folded(heading);
  if (const std::optional<double> level = parse_plain_number(text); level >= 0.0 && level <= 1.0) {
    return outcome_heading{outcome_kind::quantile, *level};
  }
  const bool is_percentage = text.ends_with('%');
  const std::string_view whole =
      trimmed(std::string_view(text).substr(0, text.size() - (is_percentage ? 1 : 0)));
  const std::size_t start = whole.find_first_of("0123456789", whole.find_last_not_of("0123456789.,") + 1);
  if (start == std::string_view::npos) {
    return parse_bound(text);
  }
  const std::string_view digits = whole.substr(start);
  const std::optional<double> number = parse_plain_number(
      digits, digits.find(',') == std::string_view::npos ? decimal_mark::point : decimal_mark::comma);
  if (!number) {
    return std::nullopt;
  }
  const std::string_view stem = without_last_gap(whole.substr(0, start));
  const std::size_t word_start = stem.find_last_of(gap_letters) + 1;
  const std::string_view word = stem.substr(word_start);
  const std::string group(without_last_gap(stem.substr(0, word_start)));
  const auto quantile_at = [&](outcome_kind kind, double probability) {
    return probability >= 0 && probability <= 1 ? std::optional(outcome_heading{kind, probability, group})
                                                : std::nullopt;
  };
  if (word.empty()) {
    return start > 0 ? std::nullopt
                     : quantile_at(outcome_kind::quantile, is_percentage ? *number / percent : *number);
  }
  if (has_word("sample path draw boot", word) && is_all_digits(digits)) {
    return outcome_heading{outcome_kind::path, *number, group};
  }
  if (has_word("lo hi lower upper", word) && *number > 0) {
    const double width = !is_percentage && *number < 1 ? percent * *number : *number;
    return quantile_at(outcome_kind::interval,
                       (percent + (word.starts_with('l') ? -width : width)) / (2 * percent));
  }
  if (has_word("p q ql quantile percentile", word)) {
    const bool is_share = !is_percentage && !is_all_digits(digits) && *number <= 1;
    return is_share ? quantile_at(outcome_kind::spelt_out_quantile, *number)
                    : quantile_at(outcome_kind::quantile, *number / percent);
  }
  return std::nullopt;
}

bool has_heading(const std::vector<std::string>& headings, std::string_view keys) {
  return std::ranges::any_of(
      headings, [&](const std::string& heading) { return has_word(keys, heading_key(heading)); });
}

/// A column that says "median", or else the point forecast of an interval.
void add_median(const std::vector<std::string>& keys, bool is_alone, outcome_group& group) {
  if (group.has_paths || std::ranges::count(group.columns, median, &outcome_column::key) > 0) {
    return;
  }
  const std::string name = heading_key(group.name);
  std::string wanted = name + "median" + (is_alone ? " median" : "");
  if (group.has_intervals) {
    wanted += (name.empty() ? "" : ' ' + name) +
              (is_alone ? ' ' + std::string(forecast_roles::point.headings) : "");
  }
  for (const std::string_view key : split(wanted, ' ')) {
    if (const auto found = std::ranges::find(keys, key); found != keys.end()) {
      group.columns.push_back({static_cast<std::size_t>(found - keys.begin()), median});
      return;
    }
  }
}

/// Products can be called P1 and P2, 0.33 and 0.5, or "sample 1", so such headings need more evidence.
bool is_surely_forecast(const outcome_group& group, const std::vector<std::string>& headings,
                        std::size_t outcomes) {
  constexpr double rounding = 1e-9;
  if (group.columns.size() < 2) {
    return false;
  }
  const double first = group.columns.front().key;
  const double last = group.columns.back().key;
  if (group.has_intervals) {  // Seats can be called "lower" and "upper", so these need their point forecast.
    return first < median && last > median &&
           (!group.lacks_width || !group.name.empty() || group.columns.size() > 2);
  }
  if (group.is_unmistakable) {
    return true;
  }
  const bool has_series = has_heading(headings, forecast_roles::series.headings);
  const auto others = std::ranges::count_if(headings, [](const std::string& heading) {
    return !heading.empty() && !has_word(forecast_roles::date.headings, heading_key(heading));
  });
  const bool has_nothing_else = static_cast<std::size_t>(others) == outcomes;
  if (group.has_paths) {
    return has_series || has_nothing_else || has_heading(headings, forecast_roles::point.headings);
  }
  if (last > median && has_heading(headings, forecast_roles::point.headings)) {
    return true;
  }
  const bool counts_up = group.columns[1].key - first < 1 / percent + rounding;
  const bool is_symmetric = std::abs(first + last - 1) < rounding;
  return !counts_up && (is_symmetric ? has_series || has_nothing_else : has_series && last > median);
}

}  // namespace

std::vector<outcome_group> outcome_groups(const std::vector<std::string>& headings) {
  std::vector<outcome_group> groups;
  std::map<std::pair<std::string, bool>, std::size_t> by_name;
  for (std::size_t column = 0; column < headings.size(); ++column) {
    const std::optional<outcome_heading> outcome = parse_outcome(headings[column]);
    if (!outcome) {
      continue;
    }
    const bool is_path = outcome->kind == outcome_kind::path;
    const auto [entry, is_new] = by_name.try_emplace({outcome->group, is_path}, groups.size());
    if (is_new) {
      const std::string spelt = headings[column].substr(0, outcome->group.size());
      const bool keeps_case = utf8_length(spelt) == spelt.size() && folded(spelt) == outcome->group;
      groups.push_back({.name = keeps_case ? spelt : outcome->group, .has_paths = is_path});
    }
    outcome_group& group = groups[entry->second];
    group.lacks_width |= outcome->kind == outcome_kind::unstated_interval;
    group.has_intervals |= group.lacks_width || outcome->kind == outcome_kind::interval;
    group.is_unmistakable |= outcome->kind == outcome_kind::spelt_out_quantile;
    group.columns.push_back({column, outcome->key});
  }
  std::vector<std::string> keys;
  std::ranges::transform(headings, std::back_inserter(keys), heading_key);
  // A lone column such as "sales q1" or "upper" is something else.
  std::erase_if(groups, [](const outcome_group& group) {
    return group.columns.size() < 2 && (!group.has_intervals || (group.lacks_width && group.name.empty()));
  });
  for (outcome_group& group : groups) {
    add_median(keys, groups.size() == 1, group);
    std::ranges::stable_sort(group.columns, {}, &outcome_column::key);
  }
  return groups;
}

bool is_forecast_heading(std::string_view heading) {
  using namespace forecast_roles;
  const std::string key = heading_key(heading);
  const auto is_of = [&](const role& each) { return has_word(each.headings, key); };
  return std::ranges::any_of(std::array{date, series, target, point, sample, level, value}, is_of) ||
         (!is_all_digits(heading) && parse_outcome(heading));
}

bool is_long_forecast_header(const std::vector<std::string>& headings) {
  using namespace forecast_roles;
  const auto fits = [](const std::string& heading) {
    const std::string key = heading_key(heading);
    return key.empty() || key == "shop" || has_word(amount.headings, key) || is_forecast_heading(heading);
  };
  // Not "draw", which in a newsagent's sales is the copies delivered.
  const bool has_key = has_heading(headings, level.headings) ||
                       (has_heading(headings, sample.headings) && !has_heading(headings, "draw"));
  return has_key && has_heading(headings, amount.headings) && std::ranges::all_of(headings, fits);
}

bool is_forecast_header(const std::vector<std::string>& headings) {
  using namespace forecast_roles;
  constexpr std::string_view usual_models =
      "autoarima autoets autotheta autoces ces naive seasonalnaive historicaverage holtwinters mstl "
      "crostonclassic adida imapa timegpt nhits nbeats lgbmregressor xgbregressor linearregression";
  const auto has = [&](std::string_view keys) { return has_heading(headings, keys); };
  if (has("quantity qty quantitysold qtysold unitssold")) {
    return is_long_forecast_header(headings);  // Sales can stand beside a forecast of them.
  }
  if (has("yhat") || is_long_forecast_header(headings) || (has("predictions") && has(target.headings)) ||
      (has("pred") && (has(series_level.headings) || headings.size() <= 2)) ||
      (has("ds") && has("uniqueid") && has(usual_models)) ||
      (has(value.headings) && (has(level.headings) || has(sample.headings)))) {
    return true;
  }
  const std::vector<outcome_group> groups = outcome_groups(headings);
  std::size_t outcomes = 0;
  for (const outcome_group& group : groups) {
    outcomes += group.columns.size();
  }
  return std::ranges::any_of(
      groups, [&](const outcome_group& group) { return is_surely_forecast(group, headings, outcomes); });
}

}  // namespace planner::reading
