#include "planner/output/parts/days.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>

#include "planner/core/numbers.hpp"
#include "planner/core/wording.hpp"

namespace planner {
namespace {

std::string_view weekday_name(std::chrono::sys_days day) {
  constexpr std::array<std::string_view, 7> names{"Sunday",   "Monday", "Tuesday", "Wednesday",
                                                  "Thursday", "Friday", "Saturday"};
  return names[std::chrono::weekday{day}.c_encoding()];
}

std::string day_words(std::chrono::sys_days day) {
  return fmt::format("{} {}", weekday_name(day), date_text(day));
}

}  // namespace

std::string title_for(std::string_view subject, const background& about) {
  if (!about.days || !about.days->planned) {
    return std::string(subject);
  }
  const std::chrono::sys_days first = *about.days->planned;
  const std::chrono::sys_days last = first + std::chrono::days{about.asked.days.cover_days - 1};
  return fmt::format("{} for {}{}", subject, day_words(first), last > first ? " to " + day_words(last) : "");
}

std::string days_words(const days_used& days) {
  const std::string count = days.run_length > 1 ? fmt::format("{} of {}", counted(days.count, "run"),
                                                              days.span_words(days.run_length))
                                                : counted(days.count, days.row_noun());
  if (!days.first || !days.last) {
    return count;
  }
  return fmt::format("{}, {} to {}", count, date_text(*days.first),
                     date_text(*days.last + std::chrono::days{days.run_length - 1}));
}

std::string method_words(const day_choice& choice) {
  std::vector<std::string> rules;
  if (choice.same_weekday) {
    rules.emplace_back("the same weekday only");
  }
  if (!choice.features.empty()) {
    rules.push_back((choice.forecast ? "allowing for " : "the nearest in ") + listed(choice.features));
  }
  if (choice.skip_closed_days) {
    rules.emplace_back("closed days left out");
  }
  if (choice.half_life) {
    rules.push_back(fmt::format("weights halved every {} days", exact_text(*choice.half_life)));
  }
  return rules.empty() ? "" : fmt::format(" ({})", fmt::join(rules, "; "));
}

std::string history_sentence(const background& about) {
  const day_choice& choice = about.asked.days;
  if (about.given) {
    return fmt::format("Forecast: {} in {}{}{}{}.{}", about.given->layout, about.asked.forecast_file.name,
                       about.given->method.empty() ? "" : ", ", about.given->method, method_words(choice),
                       cover_sentence(about));
  }
  std::string sentence =
      fmt::format("{} {}{}.", about.forecast ? "Forecast: learnt from" : "History:", days_words(*about.days),
                  method_words(choice));
  if (about.forecast && about.forecast->demand.days_ahead > (about.days->weekly ? 7 : 1)) {
    sentence += fmt::format(" It looks {} ahead.", about.days->span_words(about.forecast->demand.days_ahead));
  }
  if (about.forecast && about.forecast->sell_outs > 0) {
    sentence += fmt::format(" Demand counts as at least the sales in {}.",
                            counted(about.forecast->sell_outs, "sell-out"));
  }
  return sentence + cover_sentence(about);
}

std::string cover_sentence(const background& about) {
  const day_choice& choice = about.asked.days;
  if (choice.cover_days == 1 && about.days->weekly) {
    return " The rows are weekly, so each \"day\" in the figures is a week.";
  }
  return choice.cover_days > 1
             ? fmt::format(" One order serves {} days, so each \"day\" in the figures is such a run.",
                           choice.cover_days)
             : "";
}

}  // namespace planner
