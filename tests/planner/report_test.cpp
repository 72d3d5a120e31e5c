#include "planner/program.hpp"
#include "planner/random_shop.hpp"
#include "support/catch.hpp"

namespace planner_tests {

using support::contains;

namespace {

/// Lays each page out at the widths of a phone and of a desk, and reports on it as JSON.
constexpr const char* inspector = R"(<!DOCTYPE html><body><script>
const found = {};
const views = ['few', 'many', 'backtest', 'forecast'].flatMap(name => [360, 1200].map(width => {
  const frame = Object.assign(document.createElement('iframe'), {src: name + '.html', width, height: 800});
  return [name + ' ' + width, document.body.appendChild(frame)];
}));
onload = () => {
  for (const [view, frame] of views) {
    const page = frame.contentDocument;
    const all = selector => [...page.querySelectorAll(selector)];
    const strays = all('svg text, svg rect, svg circle').filter(mark => {
      const box = mark.getBoundingClientRect();
      const room = mark.closest('section').getBoundingClientRect();
      return box.left < room.left || box.right > room.right || box.top < room.top || box.bottom > room.bottom;
    });
    found[view] = {
      overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
      height: page.documentElement.scrollHeight,
      strays: strays.length,
      cut_tables: all('.scroll').filter(box => box.scrollWidth > box.clientWidth).length,
      outside_needs: all('script, link, [src], [href]').length,
      first_table_rows: page.querySelector('tbody').rows.length,
      tail_bars: all('rect.tail').filter(bar => bar.getBoundingClientRect().height > 0).length,
      lines: all('polyline').length,
      chosen_dots: all('circle.chosen').length,
      headings: all('h2').map(heading => heading.textContent).join('|')};
  }
  document.body.textContent = 'FOUND' + JSON.stringify(found) + 'END';
};
</script>)";

nlohmann::json inspect_in_chromium(const workplace& place) {
  place.write("inspector.html", inspector);
  words command = split(
      "timeout 300 chromium --headless --disable-gpu --disable-quic --no-first-run "
      "--disable-background-networking "
      "--disable-component-update --disable-sync --allow-file-access-from-files --user-data-dir=profile "
      "--dump-dom");
  if (geteuid() == 0) {
    command.emplace_back("--no-sandbox");  // Chromium will not start as root otherwise.
  }
  const outcome browser =
      place.finish(place.start(command + words{(place.folder() / "inspector.html").string()}));
  INFO(browser.err);
  REQUIRE_THAT(browser.out, contains("FOUND{"));
  const std::size_t start = browser.out.find("FOUND{") + 5;
  return nlohmann::json::parse(browser.out.substr(start, browser.out.rfind("END") - start));
}

}  // namespace

TEST_CASE("reports fit a phone and a desk in Chromium, with 3 products and with 3,000") {
  const workplace place;
  write_random_shop(place, {.products = 3, .days = 60, .limits = 2});
  REQUIRE(place.run(words{"plan", "--report", "few.html"} + shop_in("")).status == 0);
  REQUIRE(place.run(words{"backtest", "--days", "20", "--report", "backtest.html"} + shop_in("")).status ==
          0);
  REQUIRE(place
              .run(words{"plan", "--forecast", "--features", "temperature=25", "--report", "forecast.html"} +
                   shop_in(NEWSVENDOR_SOURCE_DIR "/examples/shop"))
              .status == 0);
  write_random_shop(place, {.products = 3000, .days = 5, .limits = 1});
  REQUIRE(place.run(words{"plan", "--report", "many.html"} + shop_in("")).status == 0);

  const nlohmann::json views = inspect_in_chromium(place);
  REQUIRE(views.size() == 8);
  for (const auto& view : views.items()) {
    CAPTURE(view.key());
    CHECK(view.value()["overflow"] == 0);
    CHECK(view.value()["strays"] == 0);
    CHECK(view.value()["outside_needs"] == 0);
    CHECK(view.value()["tail_bars"] >= 2);
    CHECK(view.value()["height"] < 5000);
  }
  CHECK(views["forecast 1200"]["cut_tables"] == 0);
  CHECK(views["few 360"]["first_table_rows"] == 3);
  CHECK(views["many 360"]["first_table_rows"] == 3000);
  CHECK(views["few 1200"]["chosen_dots"] == 1);
  CHECK(views["backtest 1200"]["lines"] == 3 + 3);  // Running profits, and breach rates.
  CHECK_THAT(views["few 1200"]["headings"],
             contains("Orders|What it earns|Good days and bad days|The price of safety|Limits"));
}

TEST_CASE("a report of days that are all alike holds only numbers") {
  const tiny_shop place;
  place.write("demand.csv", GENERATE("rye,bun\n10,5\n10,5\n", "rye,bun\n0,0\n0,0\n"));
  CHECK(place.ask("plan", "--report plan.html").status == 0);
  CHECK(place.ask("backtest", "--days 1 --report backtest.html").status == 0);
  CHECK_THAT(place.read("plan.html") + place.read("backtest.html"),
             !contains("nan") && !contains("inf%") && !contains("n/a"));
}

}  // namespace planner_tests
