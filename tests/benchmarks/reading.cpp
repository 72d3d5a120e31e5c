// The planner's reader on 100 MB of demand, beside pandas' read_csv. Ours also reads the dates, matches the
// names and builds the matrix; pandas only makes its frame.

#include <benchmark/benchmark.h>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <iterator>
#include <memory>
#include <optional>
#include <random>
#include <sstream>
#include <string>
#include <string_view>
#include <vector>

#include "benchmarks/machine.hpp"
#include "benchmarks/scoreboard.hpp"
#include "input/scratch_file.hpp"
#include "planner/core/wording.hpp"
#include "planner/input/history.hpp"

namespace bench {
namespace {

enum class file_form { wide, long_by_day, long_shuffled, till, chain };

struct sales_file {
  std::vector<std::string> products{};
  std::string text{};
};

/// Skewed sales, so that cells differ in length as real ones do.
class sales_writer {
 public:
  explicit sales_writer(int decimals) : decimals_(decimals) {}

  void append_cell(std::string& text) {
    fmt::format_to(std::back_inserter(text), ",{:.{}f}", sales_(random_), decimals_);
  }

 private:
  int decimals_;
  std::mt19937_64 random_{2005};
  std::lognormal_distribution<double> sales_{4, 1};
};

std::string date_of_day(std::size_t day) {
  return planner::date_text(std::chrono::sys_days(std::chrono::days(day)));
}

std::vector<std::string> product_names(std::size_t count) {
  std::vector<std::string> names;
  for (std::size_t index = 0; index < count; ++index) {
    names.push_back(fmt::format("item_{}", index));
  }
  return names;
}

sales_file wide_file(std::size_t bytes, sales_writer sales) {
  sales_file file{.products = product_names(100)};
  file.text = fmt::format("date,{}\n", fmt::join(file.products, ","));
  for (std::size_t day = 0; file.text.size() < bytes; ++day) {
    file.text += date_of_day(day);
    for (std::size_t product = 0; product < file.products.size(); ++product) {
      sales.append_cell(file.text);
    }
    file.text += '\n';
  }
  return file;
}

sales_file long_file(std::size_t bytes, sales_writer sales, bool is_shuffled) {
  sales_file file{.products = product_names(1000)};
  std::string by_day = "date,product,quantity";
  for (std::size_t day = 0; by_day.size() < bytes; ++day) {
    const std::string date = date_of_day(day);
    for (const std::string& product : file.products) {
      fmt::format_to(std::back_inserter(by_day), "\n{},{}", date, product);
      sales.append_cell(by_day);
    }
  }
  std::vector<std::string_view> lines = planner::split(by_day, '\n');
  if (is_shuffled) {
    std::shuffle(lines.begin() + 1, lines.end(), std::mt19937_64(1));
  }
  file.text = fmt::format("{}\n", fmt::join(lines, "\n"));
  return file;
}

/// A row for each line of a receipt, with the columns of a Square export.
sales_file till_file(std::size_t bytes) {
  sales_file file{.products = product_names(200)};
  file.text =
      "Date,Time,Time Zone,Category,Item,Qty,Price Point Name,SKU,Modifiers Applied,Gross Sales,Discounts,"
      "Net Sales,Tax,Transaction ID,Device Name,Event Type,Location,Dining Option,Count\n";
  std::mt19937_64 random(2005);
  for (std::size_t line = 0; file.text.size() < bytes; ++line) {
    const std::size_t units = 1 + random() % 4;
    fmt::format_to(
        std::back_inserter(file.text),
        "{0},{1:02}:{2:02}:00,London,Bakes,{3},{4}.0,Regular,,,${5}.00,$0.00,${5}.00,$0.40,T{6:016X},"
        "Till 1,Payment,Mill Lane,To Go,{4}\n",
        date_of_day(line / 600), 8 + line % 600 / 60, line % 60,
        file.products[random() % file.products.size()], units, 3 * units, line / 2);
  }
  return file;
}

/// Ten items in each of 3,000 shops.
sales_file chain_file(std::size_t bytes, sales_writer sales) {
  sales_file file{.text = "date,shop,product,quantity"};
  for (std::size_t day = 0; file.text.size() < bytes; ++day) {
    const std::string date = date_of_day(day);
    for (std::size_t product = 0; product < 30'000; ++product) {
      if (day == 0) {
        file.products.push_back(fmt::format("shop_{}/item_{}", product / 10, product % 10));
      }
      fmt::format_to(std::back_inserter(file.text), "\n{},shop_{},item_{}", date, product / 10, product % 10);
      sales.append_cell(file.text);
    }
  }
  return file;
}

sales_file file_of(file_form form, std::size_t bytes, const sales_writer& sales) {
  switch (form) {
    case file_form::wide:
      return wide_file(bytes, sales);
    case file_form::till:
      return till_file(bytes);
    case file_form::chain:
      return chain_file(bytes, sales);
    default:
      return long_file(bytes, sales, form == file_form::long_shuffled);
  }
}

struct peer_result {
  double seconds = 0;
  double total_demand = 0;
};

/// Debian's pandas belongs to the system's Python, which another on the PATH can hide.
std::optional<peer_result> read_with_pandas(const std::string& path) {
  for (const char* const python : {"/usr/bin/python3", "python3"}) {
    const std::string command = fmt::format("{} '{}/tests/benchmarks/reading.py' '{}' {} 2>/dev/null", python,
                                            NEWSVENDOR_SOURCE_DIR, path, board().settings.smoke ? 1 : 3);
    const std::unique_ptr<std::FILE, int (*)(std::FILE*)> output(popen(command.c_str(), "r"), pclose);
    std::array<char, 128> line{};
    if (output && std::fgets(line.data(), line.size(), output.get()) != nullptr) {
      peer_result result;
      std::istringstream(line.data()) >> result.seconds >> result.total_demand;
      return result;
    }
  }
  return std::nullopt;
}

double compare_reading(benchmark::State& state, file_form form, int decimals) {
  const std::size_t bytes = board().settings.smoke ? 100'000 : 100'000'000;
  const sales_file sales = file_of(form, bytes, sales_writer(decimals));
  const input_test::scratch_file file(sales.text);
  const auto read = [&] {
    return planner::read_history(file.source(), sales.products, {.dates_matter = true});
  };

  planner::sales_history history;
  if (const std::optional<double> extra = extra_bytes_of([&] { history = read(); })) {
    const double ratio = *extra / (static_cast<double>(history.demand.size()) * sizeof(double));
    state.counters["memory/matrix"] = ratio;
    record(at_most(3, "Reading 100 MB: peak memory / the matrix"), ratio);
  }
  const double seconds = seconds_of([&] { benchmark::DoNotOptimize(read()); });

  const std::optional<peer_result> pandas = read_with_pandas(file.path());
  check(state, pandas.has_value(), "pandas did not run (Debian: python3-pandas)");
  if (pandas) {
    constexpr double rounding = 1e-9;  // The two add millions of cells in different orders.
    check(state, std::abs(history.demand.sum() - pandas->total_demand) <= rounding * pandas->total_demand,
          "the reader and pandas disagree on the sum of demand");
    state.counters["pandas/ours"] = pandas->seconds / seconds;
    record(at_least(2, "Reading 100 MB: pandas' time / ours"), pandas->seconds / seconds);
  }
  return seconds;
}

void reading(benchmark::State& state, file_form form, int decimals) {
  while (state.KeepRunning()) {
    state.SetIterationTime(compare_reading(state, form, decimals));
  }
}

void timed_once(benchmark::internal::Benchmark* run) {
  run->Iterations(1)->UseManualTime()->Unit(benchmark::kMillisecond);
}

BENCHMARK_CAPTURE(reading, wide_whole, file_form::wide, 0)->Apply(timed_once);
BENCHMARK_CAPTURE(reading, wide_2_decimals, file_form::wide, 2)->Apply(timed_once);
BENCHMARK_CAPTURE(reading, wide_14_decimals, file_form::wide, 14)->Apply(timed_once);
BENCHMARK_CAPTURE(reading, long_whole, file_form::long_by_day, 0)->Apply(timed_once);
BENCHMARK_CAPTURE(reading, long_2_decimals, file_form::long_by_day, 2)->Apply(timed_once);
BENCHMARK_CAPTURE(reading, long_shuffled, file_form::long_shuffled, 0)->Apply(timed_once);
BENCHMARK_CAPTURE(reading, till_export, file_form::till, 0)->Apply(timed_once);
BENCHMARK_CAPTURE(reading, chain, file_form::chain, 0)->Apply(timed_once);

}  // namespace
}  // namespace bench
