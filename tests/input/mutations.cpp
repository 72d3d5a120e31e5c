#include <algorithm>
#include <filesystem>
#include <fstream>
#include <random>

#include "fuzz/reader_promises.hpp"
#include "fuzz/spec_promises.hpp"
#include "input/reading.hpp"

// The quick, seeded form of tests/fuzz/run: the same seeds and the same promises, without coverage to guide
// it.

namespace input_test {
namespace {

const std::filesystem::path fuzz_seeds = std::filesystem::path(NEWSVENDOR_SOURCE_DIR) / "tests/fuzz/seeds";

std::string mutated(std::string text, std::mt19937& random) {
  static const texts pieces{",",     ";",    "\t",   "\n",  "\r",   "\"",    ".",     "-",
                            "0",     "9",    "e308", " ",   "=",    "Total", "€",     "é",
                            "1,234", "\xE9", "\xFF", "rye", "date", ":1",    "min=1,"};
  for (auto changes = 1 + random() % 3; changes > 0; --changes) {
    const std::size_t at = random() % (text.size() + 1);
    switch (random() % 4) {
      case 0:
        text.erase(at, 1 + random() % 6);
        break;
      case 1:
        text.insert(at, text.substr(random() % (text.size() + 1), 20));
        break;
      case 2:
        text.insert(at, 1, static_cast<char>(random()));
        break;
      default:
        text.insert(at, pieces[random() % pieces.size()]);
    }
  }
  return text;
}

/// `is_accepted` throws if a promise is broken. Both outcomes must be common, or the mutants test little.
void check_mutants(const texts& seeds, std::size_t count, bool (*is_accepted)(std::string_view)) {
  REQUIRE_FALSE(seeds.empty());
  std::mt19937 random(2005);
  std::size_t accepted = 0;
  for (std::size_t trial = 0; trial < count; ++trial) {
    const std::string mutant = mutated(seeds[trial % seeds.size()], random);
    CAPTURE(mutant);
    REQUIRE_NOTHROW(accepted += is_accepted(mutant) ? 1U : 0U);
  }
  CHECK(accepted > count / 50);
  CHECK(accepted < count - count / 50);
}

texts seeds_in(const std::string& folder) {
  texts seeds;
  for (const auto& entry : std::filesystem::directory_iterator(fuzz_seeds / folder)) {
    seeds.push_back(bytes_of(entry.path()));
  }
  std::ranges::sort(seeds);
  return seeds;
}

TEST_CASE("a damaged file gives a valid shop or a clear refusal") {
  check_mutants(seeds_in("reader"), 300, fuzz::is_accepted_as_a_file);
}

TEST_CASE("a damaged workbook gives a valid shop or a clear refusal") {
  check_mutants(seeds_in("workbook"), 200, fuzz::is_accepted_in_a_workbook);
}

TEST_CASE("a changed byte of a workbook's archive never changes its figures") {
  const std::string whole = zipped(parts_with(bytes_of(fuzz_seeds / "workbook/rows.xml")));
  std::size_t refused = 0;
  for (std::size_t at = 0; at < whole.size(); ++at) {
    std::string bytes = whole;
    bytes[at] ^= 0x10;
    CAPTURE(at);
    days read;
    const bool is_read = fuzz::succeeds([&] { read = demand_of(read_demand(bytes, {"rye", "crème"})); });
    REQUIRE(read == (is_read ? days{{1.125, 2}} : days{}));
    refused += is_read ? 0U : 1U;
  }
  CHECK(refused > whole.size() / 4);
}

TEST_CASE("a damaged SPEC gives a distribution or a clear refusal") {
  texts seeds;
  std::ifstream file(fuzz_seeds / "specs.txt");
  for (std::string line; std::getline(file, line);) {
    seeds.push_back(line);
  }
  check_mutants(seeds, 2000, fuzz::is_accepted_as_a_spec);
}

}  // namespace
}  // namespace input_test
