#include "planner/cli/time_zone.hpp"

#include <algorithm>
#include <cstdlib>
#include <ctime>
#include <filesystem>
#include <fstream>
#include <optional>
#include <ranges>

// The standard library has time zones only from GCC 13 on, so this asks the C library.

namespace planner {
namespace {

/// The C library takes an unknown name for UTC without a word.
bool is_zone_name(const std::string& name) {
  const char* const folder = std::getenv("TZDIR");
  std::string magic(4, ' ');
  std::ifstream(std::filesystem::path(folder != nullptr ? folder : "/usr/share/zoneinfo") / name)
      .read(magic.data(), 4);
  return !name.starts_with('/') && name.find('.') == std::string::npos && magic == "TZif";
}

std::chrono::seconds local_offset(std::chrono::sys_seconds moment) {
  const std::time_t time = moment.time_since_epoch().count();
  std::tm local{};
  localtime_r(&time, &local);
  return std::chrono::seconds(local.tm_gmtoff);
}

time_zone local_zone() {
  using namespace std::chrono;
  constexpr sys_days first = year(1970) / 1 / 1;
  constexpr sys_days last = year(2100) / 1 / 1;
  constexpr seconds step = weeks(1);  // No zone has changed its offset and back within less.
  time_zone zone{{sys_seconds::min(), local_offset(first)}};
  for (sys_seconds from = first; from < last; from += step) {
    const seconds before = zone.rbegin()->second;
    if (const seconds after = local_offset(from + step); after != before) {
      const auto all_seconds = std::views::iota(0, static_cast<int>(step.count()) + 1);
      const auto is_before = [&](int second) { return local_offset(from + seconds(second)) == before; };
      zone.emplace(from + seconds(*std::ranges::partition_point(all_seconds, is_before)), after);
    }
  }
  return zone;
}

}  // namespace

time_zone load_time_zone(const std::string& name) {
  if (!is_zone_name(name)) {
    return {};
  }
  const char* const set = std::getenv("TZ");
  const std::optional<std::string> earlier = set != nullptr ? std::optional<std::string>(set) : std::nullopt;
  setenv("TZ", (':' + name).c_str(), 1);
  tzset();
  time_zone zone = local_zone();
  earlier ? setenv("TZ", earlier->c_str(), 1) : unsetenv("TZ");
  tzset();
  return zone;
}

}  // namespace planner
