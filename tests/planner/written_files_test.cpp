#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zip.h>

#include <atomic>
#include <memory>
#include <thread>

#include "planner/cli/files.hpp"
#include "planner/input/text/apostrophe.hpp"
#include "planner/output/output.hpp"
#include "planner/program.hpp"
#include "support/catch.hpp"

namespace planner_tests {

using support::contains;

namespace {

planner::sheet one_cell(const std::string& text) {
  planner::sheet cells{.name = "Sheet"};
  cells.rows.emplace_back(1, text);
  return cells;
}

std::string worksheet_of(const std::string& workbook) {
  zip_source_t* const bytes = zip_source_buffer_create(workbook.data(), workbook.size(), 0, nullptr);
  const std::unique_ptr<zip_t, decltype(&zip_discard)> archive(
      zip_open_from_source(bytes, ZIP_CHECKCONS, nullptr), zip_discard);
  zip_stat_t facts{};
  REQUIRE((archive && zip_stat(archive.get(), "xl/worksheets/sheet1.xml", 0, &facts) == 0));
  const std::unique_ptr<zip_file_t, decltype(&zip_fclose)> part(
      zip_fopen_index(archive.get(), facts.index, 0), zip_fclose);
  std::string text(facts.size, ' ');
  REQUIRE(zip_fread(part.get(), text.data(), text.size()) == std::ssize(text));
  return text;
}

int signal_to_send = 0;
pthread_t signalled_thread{};
std::atomic<bool> was_signalled = false;

/// The system sends SIGXFSZ when a file outgrows its quota, so that is a moment at which a draft exists.
[[noreturn]] void write_until_signalled(const fs::path& path, bool to_another_thread) {
  const rlimit nothing{};
  setrlimit(RLIMIT_CORE, &nothing);
  setrlimit(RLIMIT_FSIZE, &nothing);
  std::signal(signal_to_send, SIG_DFL);
  std::signal(SIGUSR1, [](int) {
    raise(signal_to_send);
    was_signalled = true;
  });
  std::thread other(pause);
  signalled_thread = to_another_thread ? other.native_handle() : pthread_self();
  std::signal(SIGXFSZ, [](int) {
    pthread_kill(signalled_thread, SIGUSR1);
    while (!was_signalled) {
    }
  });
  try {
    planner::write_files({{path.string(), "orders"}});
  } catch (const std::system_error&) {
    _exit(1);
  }
  _exit(0);
}

}  // namespace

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
  CHECK(planner::as_csv(one_cell(name)) == "\xEF\xBB\xBF'" + name + "\r\n");
  CHECK_FALSE(planner::reading::needs_apostrophe("あんパン＝大"));
}

TEST_CASE("a workbook holds text as text, numbers as numbers and dates as dates") {
  const tiny_shop place;
  place.write("demand.csv", "date,=1+1,007\n2024-01-01,3,2.5\n2024-01-02,3,2.5\n");
  place.write("products.csv", "product;price;cost\n=1+1;2;1\n007;2,5;1\n");
  const outcome plan = place.ask("plan", "--output orders.XLSX");
  CHECK_THAT(plan.err, !contains("apostrophe"));
  CHECK_THAT(worksheet_of(place.read("orders.XLSX")), contains(">=1+1</t>") && contains(">007</t>") &&
                                                          !contains("<f") && contains("<v>2.5</v>") &&
                                                          contains("state=\"frozen\""));
  // In a spreadsheet, 1 January 2024 is day 45292.
  CHECK(place.ask("backtest", "--days 1 --output days.xlsx").status == 0);
  CHECK_THAT(worksheet_of(place.read("days.xlsx")), contains("<v>45293</v>"));
  CHECK(place.ask("frontier", "--output plans.xlsx").status == 0);
  CHECK_THAT(worksheet_of(place.read("plans.xlsx")), contains(">expected_profit</t>"));
}

TEST_CASE("a workbook escapes what XML cannot hold") {
  const auto [text, stored] =
      GENERATE(table<std::string, std::string>({{"a\x1b\rb", "a_x001B__x000D_b"},
                                                {"_x0041_", "_x005F_x0041_"},
                                                {"<a&b>", "&#60;a&#38;b&#62;"},
                                                {"\xEF\xBF\xBF\xFFé", "_xFFFF__xFFFD_é"}}));
  CHECK_THAT(worksheet_of(planner::as_workbook(one_cell(text))), contains('>' + stored + "</t>"));
}

TEST_CASE("a workbook's columns end at XFD, and more are refused") {
  planner::sheet wide = one_cell("a");
  wide.rows.front().resize(16'384, 1.0);
  CHECK_THAT(worksheet_of(planner::as_workbook(wide)), contains("\"AA1\"") && contains("<c r=\"XFD1\""));
  wide.rows.front().emplace_back(1.0);
  CHECK_THROWS_WITH(planner::as_workbook(wide), contains(".csv"));
}

TEST_CASE("the planner reads its own workbooks back") {
  const tiny_shop place;
  place.write("demand.csv", "date,=1+1,007,R&D_x0041_\n2024-01-01,3,4,5\n");
  planner::sheet products = one_cell("product");
  products.rows = {
      {"product", "price", "cost"}, {"=1+1", 2.5, 1.0}, {"007", 2.0, 1.0}, {"R&D_x0041_", 2.0, 1.0}};
  place.write("products.xlsx", planner::as_workbook(products));
  const std::string plan = "plan --demand demand.csv --products products.xlsx ";
  REQUIRE(place.run(plan + "--output orders.xlsx").status == 0);
  const nlohmann::json own = place.run(plan + "--at orders.xlsx --json").json();
  CHECK(own["orders"] == nlohmann::json{{"=1+1", 3}, {"007", 4}, {"R&D_x0041_", 5}});
  CHECK_THAT(own["expected_profit"], support::near(3 * 1.5 + 4 + 5, 1e-9));
}

TEST_CASE("the name of a format that is not written is refused") {
  const tiny_shop place;
  const std::string name = GENERATE("orders.xls", "orders.ODS", "orders.xlsm");
  const outcome refused = place.ask("plan", "--output " + name);
  CHECK(refused.status == 2);
  CHECK_THAT(refused.err, contains(".xlsx or .csv"));
  CHECK_FALSE(place.files().contains(name));
}

TEST_CASE("inspect can be repeated, but replaces no edited file even if its costs are blank") {
  const workplace place;
  place.write("till.csv", "Date,Item,Qty,Unit Price\n2024-01-01,bun,2,1\n2024-01-01,rye,3,4\n");
  const bool is_workbook = GENERATE(false, true);
  const std::string name = is_workbook ? "products.xlsx" : "products.csv";
  place.write(name, "");
  CHECK(place.run("inspect --demand till.csv --output " + name).status == 0);
  CHECK(place.shell("TZ=XYZ-9 \"$0\" inspect --demand till.csv --output " + name).status == 0);
  using row = std::vector<planner::sheet::cell>;
  const row header{"product", "price", "cost"};
  const row bun{"bun", 1.0, ""};
  const auto status_with = [&](const std::vector<row>& rows) {
    const planner::sheet cells{.name = "Products", .rows = rows};
    const std::string content = is_workbook ? planner::as_workbook(cells) : planner::as_csv(cells);
    place.write(name, content);
    const int status = place.run("inspect --demand till.csv --output " + name).status;
    CHECK(place.read(name) == content);
    return status;
  };
  CHECK(status_with({header, bun, {"rye", 4.0, ""}}) == 0);
  CHECK(status_with({header, bun, {"rye", 5.0, ""}}) == 2);
  CHECK(status_with({header, bun, {"Rye loaf", 4.0, ""}}) == 2);
  CHECK(status_with({header, bun}) == 2);
  CHECK(status_with({header, bun, {"rye", 4.0, ""}, {"tart", 3.0, ""}}) == 2);
}

TEST_CASE("a signal to any thread ends the program, and leaves no draft behind") {
  const workplace place;
  signal_to_send = GENERATE(SIGTERM, SIGHUP, SIGQUIT);
  const bool to_another_thread = GENERATE(false, true);
  const pid_t child = fork();
  if (child == 0) {
    write_until_signalled(place.folder() / "orders.csv", to_another_thread);
  }
  CHECK(place.finish(child).status == 128 + signal_to_send);
  CHECK(place.files().empty());
}

}  // namespace planner_tests
