#include <deque>
#include <numeric>
#include <random>

#include "input/reading.hpp"

namespace input_test {
namespace {

planner::sales_history read_apart(const texts& contents, std::optional<planner::overlap_rule> overlap = {},
                                  const texts& products = {"rye", "bun"}) {
  std::deque<scratch_file> files;
  planner::source_list paths;
  for (const std::string& text : contents) {
    paths.push_back(files.emplace_back(text).source());
  }
  return planner::read_history(paths, products, {}, {.overlap = overlap});
}

const std::string stamped_header = "date,time,item,qty\n";
const std::string early = stamped_header + "2024-01-01,09:00,rye,1\n2024-01-02,09:00,rye,2\n";

TEST_CASE("a day in two files counts once if they agree, and otherwise needs --overlap") {
  const std::string same = "date,bun,rye\n2024-01-02,0,2\n2024-01-03,5,3\n";
  CHECK(demand_of(read_apart({early, same})) == days{{1, 0}, {2, 0}, {3, 5}});
  CHECK_THAT(notes_of(read_apart({early, same})), contains("counted once") && contains("2024-01-02"));
  CHECK(demand_of(read_apart({early, same}, planner::overlap_rule::add)) == days{{1, 0}, {4, 0}, {3, 5}});

  const std::string fuller = stamped_header + "2024-01-02,09:00,rye,2\n2024-01-02,16:00,bun,7\n";
  CHECK_REFUSED(read_apart({early, fuller}), "\"bun\" sold 0 in one and 7 in the other; give --overlap");
  CHECK_REFUSED(read_apart({early + fuller}), "--overlap");
  CHECK(demand_of(read_apart({early, fuller}, planner::overlap_rule::latest)) == days{{1, 0}, {2, 7}});
  CHECK(demand_of(read_apart({early + fuller}, planner::overlap_rule::latest)) == days{{1, 0}, {2, 7}});
  CHECK(demand_of(read_apart({fuller, early}, planner::overlap_rule::latest)) == days{{1, 0}, {2, 0}});
}

TEST_CASE("a day that an export cut in two is put together, and other receipts never count once") {
  const std::string morning =
      "date,time,receipt,item,qty\n2024-01-01,08:00,1,rye,2\n2024-01-01,10:00,2,bun,1\n";
  const std::string header = "date,time,receipt,item,qty\n";
  CHECK(demand_of(read_apart({morning, header + "2024-01-01,15:00,3,rye,2\n2024-01-01,16:00,4,bun,1\n"})) ==
        days{{4, 2}});
  const std::string other_till = header + "2024-01-01,09:00,71,rye,2\n2024-01-01,11:00,72,bun,1\n";
  CHECK_REFUSED(read_apart({morning, other_till}), "the times or the receipts are not");
  CHECK(demand_of(read_apart({morning, other_till}, planner::overlap_rule::add)) == days{{4, 2}});
  CHECK(demand_of(read_apart({morning, morning})) == days{{2, 1}});
}

TEST_CASE("a header that is repeated within a day is a page break, unless the same sales follow") {
  CHECK(demand_of(read_apart({early + stamped_header + "2024-01-02,10:00,rye,2\n"})) == days{{1, 0}, {4, 0}});
  CHECK(demand_of(read_apart({early + early})) == days{{1, 0}, {2, 0}});
  const std::string across = "item,2024-01-01,2024-01-02\n";
  CHECK(demand_of(read_apart({across + "rye,1,2\n" + across + "bun,3,4\n"})) == days{{1, 3}, {2, 4}});
  CHECK(demand_of(read_apart({across + "rye,1,2\n" + across + "rye,1,2\n"})) == days{{1, 0}, {2, 0}});
}

TEST_CASE("files of different shops or columns complete each other") {
  const std::string north = "date,shop,item,qty\n2024-01-01,North,rye,2\n";
  const std::string south = "date,shop,item,qty\n2024-01-01,South,rye,2\n";
  CHECK(demand_of(read_apart({north, south, north})) == days{{4, 0}});
  CHECK(demand_of(read_apart({north + south}, {}, {"South/rye", "North/rye"})) == days{{2, 2}});
  CHECK(demand_of(read_apart({"date,rye\n2024-01-01,1\n", "date,bun\n2024-01-01,2\n"})) == days{{1, 2}});
  CHECK_REFUSED(read_apart({"date,rye\n2024-01-01,1\n", "date,rye\n2024-01-02,2\n"}),
                "no column for the product \"bun\"");
}

TEST_CASE("each file has its own style, but one can settle the order of another's dates") {
  const planner::sales_history history = read_apart(
      {"Datum;Artikel;Menge\n01.02.2024;rye;1,5\n", stamped_header, "day,sku,units\n31/01/2024,bun,2.5\n"});
  CHECK(demand_of(history) == days{{0, 2.5}, {1.5, 0}});
  CHECK(dates_of(history) == texts{"2024-01-31", "2024-02-01"});
  CHECK(demand_of(read_apart(
            {early + "\xEF\xBB\xBF\"Artikel\";\"Datum\";\"Menge\"\nbun;03.01.2024;4\nbun;13.01.2024;5\n"})) ==
        days{{1, 0}, {2, 0}, {0, 4}, {0, 5}});
  CHECK(demand_of(read_apart({"rye,bun\n1,2\n", "bun,rye\n4,3\n"})) == days{{1, 2}, {3, 4}});
  CHECK_REFUSED(read_apart({early, "rye,bun\n1,2\n"}), "cannot be joined");
}

enum class layout { sales, units, receipts, days_across, split_date, daily, count };

/// Writes known sales as a till would, among rows that cancel out or do not count.
class till {
 public:
  till(std::mt19937& random, const texts& products) : random_(random), products_(products) {}

  std::string write(layout form, const days& sales, std::size_t first, std::size_t last) {
    std::string text;
    if (form == layout::days_across) {
      return pivot(sales, first, last);
    }
    texts rows;
    for (std::size_t day = first; day < last; ++day) {
      if (form == layout::daily) {
        rows.push_back(date_of(day) + cells(sales[day]) + ",3\n");
        continue;
      }
      for (std::size_t product = 0; product < products_.size(); ++product) {
        const int refunded = 1 + draw(3);
        add_row(form, day, product, -refunded, false, rows);
        add_row(form, day, product, 1 + draw(5), true, rows);
        for (int left = static_cast<int>(sales[day][product]) + refunded; left > 0;) {
          const int units = 1 + draw(left);
          add_row(form, day, product, units, false, rows);
          left -= units;
        }
      }
      add_row(form, day, products_.size(), 1 + draw(9), false, rows);
    }
    std::ranges::shuffle(rows, random_);
    return std::accumulate(rows.begin(), rows.end(), header(form));
  }

 private:
  int draw(int count) { return static_cast<int>(random_() % static_cast<unsigned>(count)); }
  static std::string date_of(std::size_t day) { return "2024-03-" + std::to_string(10 + day); }
  [[nodiscard]] std::string name_of(std::size_t product) const {
    return product < products_.size() ? products_[product] : "carrier bag";
  }

  static std::string cells(const std::vector<double>& values) {
    std::string text;
    for (const double value : values) {
      text += ',' + std::to_string(static_cast<int>(value));
    }
    return text;
  }

  [[nodiscard]] std::string header(layout form) const {
    std::string names;
    for (std::size_t product = 0; product <= products_.size(); ++product) {
      names += ',' + name_of(product);
    }
    const std::array<std::string, 6> headers{
        "Date,Time,Store,Item,Qty,Voided",     "Time stamp,Ticket,Article,Type,Status",
        "Date,Receipt,Status" + names,         "",
        "Year,Month,Day,Product,Units,Status", "Date" + names};
    return headers.at(static_cast<std::size_t>(form)) + '\n';
  }

  void add_row(layout form, std::size_t day, std::size_t product, int units, bool is_void, texts& rows) {
    // Two exports of a day have the same receipts and times, whatever their layouts.
    const std::string time = std::to_string(10 + product) + ":30";
    const std::string status = is_void ? "Cancelled" : "Completed";
    const std::string sale = name_of(product) + ',' + std::to_string(units);
    const std::string receipt = std::to_string(100 * day + product);
    if (form == layout::sales) {
      rows.push_back(date_of(day) + ',' + time + (draw(2) == 0 ? ",East," : ",West,") + sale +
                     (is_void ? ",yes\n" : ",no\n"));
    } else if (form == layout::split_date) {
      rows.push_back("2024,3," + std::to_string(10 + day) + ',' + sale + ',' + status + '\n');
    } else if (form == layout::units) {
      rows.insert(rows.end(), static_cast<std::size_t>(std::abs(units)),
                  date_of(day) + ' ' + time + ',' + receipt + ',' + name_of(product) +
                      (units < 0 ? ",Refund," : ",Sale,") + status + '\n');
    } else {
      rows.push_back(date_of(day) + ',' + receipt + ',' + status + std::string(product + 1, ',') +
                     std::to_string(units) + std::string(products_.size() - product, ',') + '\n');
    }
  }

  std::string pivot(const days& sales, std::size_t first, std::size_t last) {
    std::string text = "Item";
    for (std::size_t day = first; day < last; ++day) {
      text += ',' + date_of(day);
    }
    for (std::size_t product = 0; product <= products_.size(); ++product) {
      text += '\n' + name_of(product);
      for (std::size_t day = first; day < last; ++day) {
        const double units = product < products_.size() ? sales[day][product] : 1 + draw(9);
        text += units == 0 && draw(2) == 0 ? "," : cells({units});
      }
    }
    return text + '\n';
  }

  std::mt19937& random_;
  const texts& products_;
};

TEST_CASE("random sales read back the same from every layout, whole, split, overlapping and joined") {
  constexpr auto layouts = static_cast<unsigned>(layout::count);
  std::mt19937 random(10);
  for (unsigned round = 0; round < 2 * layouts * layouts; ++round) {
    texts products{"rye", "Crème tart", "4711", "bun"};
    products.resize(1 + random() % products.size());
    days sales(4 + random() % 6, std::vector<double>(products.size()));
    for (std::vector<double>& day : sales) {
      std::ranges::generate(day, [&] { return static_cast<double>(random() % 7); });
    }
    const auto first_form = static_cast<layout>(round % layouts);
    const auto second_form = static_cast<layout>(round / layouts % layouts);
    const std::size_t cut = 2 + random() % (sales.size() - 3);
    till writer(random, products);
    const std::string whole = writer.write(first_form, sales, 0, sales.size());
    const std::string first = writer.write(first_form, sales, 0, cut);
    const std::string rest = writer.write(second_form, sales, cut, sales.size());
    const std::string overlapping = writer.write(second_form, sales, cut - 1, sales.size());
    CAPTURE(round, first, rest);
    REQUIRE(demand_of(read_apart({whole}, {}, products)) == sales);
    REQUIRE(demand_of(read_apart({rest, first}, {}, products)) == sales);
    REQUIRE(demand_of(read_apart({first, overlapping}, {}, products)) == sales);
    if (second_form != layout::days_across || first_form == second_form) {
      REQUIRE(demand_of(read_apart({first + rest}, {}, products)) == sales);
    } else {  // Among rows of sales, a row of dates is not taken for a header.
      REQUIRE_THROWS_AS(read_apart({first + rest}, {}, products), planner::input_error);
    }
    REQUIRE(demand_of(read_apart({whole + whole}, {}, products)) == sales);
  }
}

}  // namespace
}  // namespace input_test
