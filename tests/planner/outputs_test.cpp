#include "planner/core/numbers.hpp"
#include "planner/input/text/apostrophe.hpp"
#include "planner/output/formats/table.hpp"
#include "planner/output/output.hpp"
#include "planner/program.hpp"
#include "support/catch.hpp"

namespace planner_tests {

using support::contains;

namespace {

const std::string plan_script = "\"$0\" plan --demand demand.csv --products products.csv ";

}  // namespace

TEST_CASE("an output never goes over an input or another output, under any name") {
  const tiny_shop place;
  const std::string demand = place.read("demand.csv");
  fs::create_symlink("demand.csv", place.folder() / "soft.csv");
  fs::create_hard_link(place.folder() / "demand.csv", place.folder() / "hard.csv");
  fs::create_symlink("new.csv", place.folder() / "dangling.csv");
  fs::create_directory_symlink(".", place.folder() / "here");
  const std::set<std::string> before = place.files();
  for (const std::string& script : {
           plan_script + "--output demand.csv",
           plan_script + "--report ./here/products.csv",
           plan_script + "--write-lp soft.csv",
           plan_script + "--output hard.csv",
           plan_script + "--output new.csv --report here/new.csv",
           plan_script + "--output new.csv --write-lp dangling.csv",
           plan_script + "--output hard.csv >> hard.csv",
           std::string("\"$0\" plan --demand - --products products.csv --output demand.csv < demand.csv"),
       }) {
    CAPTURE(script);
    const outcome refused = place.shell(script);
    CHECK(refused.status == 2);
    CHECK_THAT(refused.err, contains("choose another name"));
    CHECK(place.files() == before);
    CHECK(place.read("demand.csv") == demand);
  }
}

TEST_CASE("an output that cannot be written is refused before any other is") {
  const tiny_shop place;
  const std::string path = GENERATE("absent/plan.html", ".", "new/", "demand.csv/plan.html", "-");
  const outcome refused = place.ask("plan", "--output orders.csv --report " + path);
  CHECK(refused.status == 2);
  CHECK_THAT(refused.err, contains("--report " + path));
  CHECK(place.files().size() == 2);
}

TEST_CASE("a write that fails halfway leaves every file as it was") {
  const tiny_shop place;
  place.write("orders.csv", "old orders");
  place.write("plan.html", "old page");
  const outcome failed =
      place.shell("ulimit -f 4; " + plan_script + "--output orders.csv --report plan.html");
  CHECK(failed.status == 1);
  CHECK_THAT(failed.err, contains("cannot write plan.html"));
  CHECK(place.read("orders.csv") == "old orders");
  CHECK(place.read("plan.html") == "old page");
  CHECK(place.files().size() == 4);
  CHECK(place.shell(plan_script + "> /dev/full").status == 1);
}

TEST_CASE("without a plan, only the LP is written") {
  const tiny_shop place;
  place.write("orders.csv", "old orders");
  const outcome answer = place.ask("plan", "--min-profit 1000 --output orders.csv --write-lp model.mps");
  CHECK(answer.status == 3);
  CHECK_THAT(answer.err, contains("orders.csv was not written"));
  CHECK(place.read("orders.csv") == "old orders");
  CHECK_THAT(place.read("model.mps"), contains("ENDATA"));
}

TEST_CASE("an output follows a link, keeps a file's permissions and may be a pipe") {
  const tiny_shop place;
  const std::string orders = "product,order\r\nrye,10\r\nbun,5\r\n";
  constexpr fs::perms mine = fs::perms::owner_read | fs::perms::owner_write;
  place.write("real.csv", "old");
  fs::permissions(place.folder() / "real.csv", mine);
  fs::create_symlink("real.csv", place.folder() / "link.csv");
  CHECK(place.ask("plan", "--objective cvar --output link.csv").status == 0);
  CHECK(place.read("real.csv") == orders);
  CHECK(fs::is_symlink(place.folder() / "link.csv"));
  CHECK(fs::status(place.folder() / "real.csv").permissions() == mine);
  CHECK_THAT(place.shell(plan_script + "--objective cvar --output /dev/stdout | cat").out, contains(orders));
}

TEST_CASE("the CSV follows the conventions of the products file") {
  const tiny_shop place;
  place.write("products.csv", "product;price;cost;max_order\nBrötchen;2,50;1,00;2,25\n");
  place.write("demand.csv", "Brötchen\n10\n");
  CHECK(place.ask("plan", "--output orders.csv").status == 0);
  CHECK(place.read("orders.csv") == "\xEF\xBB\xBFproduct;order\r\nBrötchen;2,25\r\n");
}

TEST_CASE("hostile names stay text everywhere") {
  const tiny_shop place;
  const words names{"<b>x</b>", "=1+1", "a b\"c", "red\x1b[31mder", "two\nlines", "@sum", "007"};
  const words fields{"<b>x</b>", "=1+1", "\"a b\"\"c\"", "red\x1b[31mder", "\"two\nlines\"", "@sum", "007"};
  std::string products = "product,price,cost\n";
  std::string demand = "date,product,quantity\n";
  for (const std::string& field : fields) {
    products += field + ",2,1\n";
    demand += "2024-01-01," + field + ",3\n";
  }
  place.write("products.csv", products);
  place.write("demand.csv", demand);
  place.write("limits.csv", "limit,relation,bound,<b>x</b>\n</td><script>,<=,3,1\n");

  const outcome text = place.ask("plan", "--output orders.csv --report plan.html --write-lp model.mps");
  CHECK(text.status == 0);
  CHECK_THAT(text.out + text.err, contains("a b\"c") && !contains("\x1b") && !contains("two\nlines"));
  CHECK(place.read("orders.csv") ==
        "product,order\r\n<b>x</b>,3\r\n'=1+1,3\r\n\"a "
        "b\"\"c\",3\r\nred\x1b[31mder,3\r\n\"two\nlines\",3\r\n'@sum,3\r\n'007,3\r\n");
  CHECK_THAT(place.read("plan.html"),
             contains("&lt;b&gt;x&lt;/b&gt;") && !contains("<b>") && !contains("<script"));
  CHECK_THAT(place.read("model.mps"), contains("a%20b%22c") && !contains("two\nlines"));
  const nlohmann::json orders = place.ask("plan", "--json").json()["orders"];
  for (const std::string& name : names) {
    CHECK(orders.at(name) == 3);
  }
}

TEST_CASE("a table lines up names in any script") {
  const planner::table figures{.header = {"name", "n"}, .rows = {{"寿司", "1"}, {"cafe\u0301", "22"}}};
  CHECK(planner::aligned(figures) == "  name    n\n  寿司    1\n  cafe\u0301   22\n");
}

TEST_CASE("numbers keep their meaning at any scale") {
  CHECK(planner::number_format(200)(-0.001) == "0.00");
  CHECK(planner::number_format(200).change(0.5) == "+0.50");
  CHECK(planner::number_format(2e-5)(2.5e-5) == "0.0000250");
  CHECK(planner::number_format(2e-15)(2.5e-15) == "2.5e-15");
  CHECK(planner::amount_text(23.999999999) == "24");
  CHECK(planner::amount_text(100) == "100");
  CHECK(planner::percent_text(1e-5) == "<0.1%");
  CHECK(planner::percent_text(0.99999) == ">99.9%");
  CHECK(planner::percent_text(1) == "100.0%");
}

TEST_CASE("a name that a spreadsheet would take for a date or a number is guarded, and no other") {
  for (const char* const name :
       {"3/4", "1-2", "MAR1", "1 Sept", "1.50", "4E12", "12:30", "5%", "(7)", "true"}) {
    CAPTURE(name);
    CHECK(planner::reading::needs_apostrophe(name));
  }
  for (const char* const name : {"rye", "123", "may", "E12", "7up", "marble 1", "item_1", "1/2 loaf"}) {
    CAPTURE(name);
    CHECK_FALSE(planner::reading::needs_apostrophe(name));
  }
}

TEST_CASE("a time under a millisecond keeps its digits") {
  CHECK(planner::amount_text(0.00025) == "0.00025");
}

}  // namespace planner_tests
