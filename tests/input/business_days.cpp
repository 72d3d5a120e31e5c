#include <fmt/format.h>

#include "input/reading.hpp"
#include "planner/input/text/time_syntax.hpp"

// Which day a sale belongs to, and whether a day is whole.

namespace input_test {
namespace {

planner::sales_history read_rye(std::string_view text, const planner::read_options& options = {}) {
  return read_demand(text, {"rye"}, by_date, options);
}

TEST_CASE("a time of day is read in each usual style") {
  const char* const cell =
      GENERATE("21:30", "21:30:00", "9:30 PM", "9:30 p. m.", "21h30", "21.30", "午後9:30",
               "2025-03-13T21:30:00.000Z", "13/03/2025 9:30:00 pm", "13.03.2025, 21.30 Uhr",
               "45729.895833333", "1741901400", "20250313213000", "9:30 PM 13 Mar 2025");
  CAPTURE(cell);
  const std::optional<planner::reading::written_time> time = planner::reading::time_in_cell(cell);
  REQUIRE(time);
  CHECK(time->since_midnight.count() == 21 * 3600 + 30 * 60);
}

TEST_CASE("sales after midnight go to the evening before with --day-starts, and get a warning without") {
  const char* const file = GENERATE(
      "date,time,item,qty\n2025-03-31,21:30,rye,1\n2025-04-01,01:15,rye,2\n2025-04-01,19:00,rye,4\n",
      "when,item,qty\n31/03/2025 9:30 PM,rye,1\n01/04/2025 1:15 AM,rye,2\n01/04/2025 7:00 PM,rye,4\n");
  const planner::sales_history shifted = read_rye(file, option("--day-starts", "05:00"));
  CHECK(demand_of(shifted) == days{{3}, {4}});
  CHECK(dates_of(shifted) == texts{"2025-03-31", "2025-04-01"});
  CHECK(shifted.warnings.empty());
  CHECK_THAT(warnings_of(read_rye(file)), contains("--day-starts 05:00"));
  CHECK(read_rye(file, option("--day-starts", "00:00")).warnings.empty());
  CHECK_REFUSED(option("--day-starts", "25:00"), "HH:MM");
}

TEST_CASE("an early bakery gets no such warning, and neither a date at midnight nor a business date moves") {
  CHECK(read_rye("date,time,item,qty\n2025-03-13,04:10,rye,1\n2025-03-13,19:00,rye,2\n").warnings.empty());
  const planner::read_options late = option("--day-starts", "05:00");
  CHECK(dates_of(read_rye("date,rye\n2025-03-13 00:00:00,1\n", late)) == texts{"2025-03-13"});
  CHECK(dates_of(read_rye("Business date,time,item,qty\n2025-03-13,01:00,rye,1\n", late)) ==
        texts{"2025-03-13"});
}

TEST_CASE("stamps with a zone count for the shop's own day, also across a change of the clocks") {
  // Sydney went from UTC+11 to UTC+10 at 16:00 UTC on 5 April 2025.
  const char* const file = GENERATE("at,item,qty\n2025-04-04T13:30:00Z,rye,1\n2025-04-06T13:30:00Z,rye,2\n",
                                    "timestamp,item,qty\n1743773400,rye,1\n1743946200,rye,2\n",
                                    "Time (UTC),item,qty\n2025-04-04 13:30,rye,1\n2025-04-06 13:30,rye,2\n");
  CAPTURE(file);
  CHECK(dates_of(read_rye(file, option("--time-zone", "Australia/Sydney"))) ==
        texts{"2025-04-05", "2025-04-06"});
  CHECK(dates_of(read_rye(file, option("--time-zone", "+11:00"))) == texts{"2025-04-05", "2025-04-07"});
  CHECK_THAT(warnings_of(read_rye(file)), contains("--time-zone"));
}

TEST_CASE("a stamp in the shop's own zone needs no flag, and an unknown zone is refused") {
  const std::string file = "at,item,qty\n2025-03-13 22:00:00 -0400,rye,1\n";
  CHECK(dates_of(read_rye(file)) == texts{"2025-03-13"});
  CHECK(read_rye(file).warnings.empty());
  CHECK(dates_of(read_rye(file, option("--time-zone", "Europe/Paris"))) == texts{"2025-03-14"});
  for (const char* const zone : {"Australia/Sidney", "+25:00", "Australia", "../zoneinfo/UTC"}) {
    CHECK_REFUSED(option("--time-zone", zone), "--time-zone: found");
  }
}

TEST_CASE("a last day that stops early is left out with a warning, unless that weekday always does") {
  // From Monday 3 March. Saturdays close at 11, and the other days at 17.
  const auto shop = [](int last_day, int last_hour, const planner::history_request& request = by_date) {
    std::string file = "date,time,item,qty\n";
    for (int day = 3; day <= last_day; ++day) {
      for (int hour = 8; hour <= (day == last_day ? last_hour : day % 7 == 1 ? 11 : 17); ++hour) {
        file += fmt::format("2025-03-{:02},{:02}:00,rye,1\n", day, hour);
      }
    }
    return read_demand(file, {"rye"}, request);
  };
  CHECK(dates_of(shop(28, 11)).back() == "2025-03-27");
  CHECK_THAT(warnings_of(shop(28, 11)), contains("2025-03-28, stops at 11:00"));
  CHECK(planner::date_text(*shop(28, 11).last_date) == "2025-03-28");
  CHECK(shop(28, 17).warnings.empty());
  CHECK(shop(28, 11, {.delivered = scratch_file("date,rye\n2025-03-28,4\n").source()}).warnings.empty());
  CHECK(dates_of(shop(29, 11)).back() == "2025-03-29");
}

TEST_CASE("a report's title gives its one day, but never a longer period") {
  const std::string rows = "\n\nItem,Qty\nrye,3\n";
  for (const char* const title :
       {"Sales on 13 March 2025", "Z report #101 2025-03-13", "Date:,13/03/2025",
        "\"Mar 13, 2025 5:00 AM - Mar 14, 2025 4:59 AM\"", "2025-03-13 to 2025-03-13\nPrinted 2025-04-01"}) {
    CAPTURE(title);
    CHECK(dates_of(read_rye(title + rows)) == texts{"2025-03-13"});
  }
  for (const char* const title :
       {"\"Mar 1, 2025 12:00 AM - Mar 31, 2025 11:59 PM\"", "1 Mar - 31 Mar 2025", "Week of 2025-03-10",
        "Start,2025-03-01\nEnd,2025-03-31", "Printed 2025-04-01", "March 2025", "Run date: 2025-04-01",
        "w/c 3 March 2025", "Monthly sales\n2025-03-31"}) {
    CAPTURE(title);
    CHECK_REFUSED(read_rye(title + rows), "expected a column \"date\"");
  }
  CHECK(demand_of(read_rye("Sales on 13 March 2025" + rows + "Sales on 14 March 2025" + rows)) ==
        days{{3}, {3}});
}

}  // namespace
}  // namespace input_test
