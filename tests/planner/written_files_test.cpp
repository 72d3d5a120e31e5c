#include <sys/stat.h>
#include <unistd.h>

#include "planner/output/csv.hpp"
#include "planner/program.hpp"
#include "support/catch.hpp"

namespace planner_tests {

TEST_CASE("a replaced file keeps its owner and group") {
  const tiny_shop place;
  place.write("orders.csv", "old");
  const fs::path path = place.folder() / "orders.csv";
  constexpr uid_t owner = 4321;
  constexpr gid_t group = 8765;
  if (chown(path.c_str(), owner, group) != 0) {
    WARN("skipped: only root can give a file away");
    return;
  }
  REQUIRE(place.ask("plan", "--output orders.csv").status == 0);
  struct stat facts {};
  REQUIRE(stat(path.c_str(), &facts) == 0);
  CHECK(place.read("orders.csv") != "old");
  CHECK(facts.st_uid == owner);
  CHECK(facts.st_gid == group);
}

TEST_CASE("a name that opens with a full-width sign stays text") {
  const std::string name = GENERATE("＝1+1", "＋1a", "－a", "＠a", "　＝a");
  planner::csv_writer sheet({});
  sheet.text(name).end_row();
  CHECK(sheet.file() == "\xEF\xBB\xBF'" + name + "\r\n");
  CHECK_FALSE(planner::needs_apostrophe("あんパン＝大"));
}

}  // namespace planner_tests
