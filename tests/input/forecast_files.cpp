#include "input/reading.hpp"
#include "planner/input/forecast_file.hpp"

namespace input_test {
namespace {

const planner::forecast_request for_june_2{.for_date = planner::parse_date_argument("", "2025-06-02")};

planner::given_forecast read_given(std::string_view text, const texts& products = {},
                                   const planner::forecast_request& request = for_june_2,
                                   const planner::read_options& options = {}) {
  return planner::read_forecast(scratch_file(text).source(), products, request, options);
}

bool is_forecast(std::string_view text) { return planner::is_forecast_file(scratch_file(text).source()); }

double quantile_of(const planner::given_forecast& given, double probability, std::size_t product = 0) {
  return quantile(std::get<newsvendor::any_demand>(given.marginals.at(product).demand), probability);
}

TEST_CASE("each tool's columns give the same quantiles") {
  const auto [header, cells] = GENERATE(table<std::string, std::string>(
      {{",ds,trend,yhat_lower,yhat_upper,trend_lower,trend_upper,weekly,yhat",
        "0,2025-06-02,9,60,150,8,9,1,100"},
       {"unique_id,ds,AutoETS,AutoETS-lo-80,AutoETS-hi-80", "rye,2025-06-02,100,60,150"},
       {"unique_id,ds,NHITS-median,NHITS-lo-80.0,NHITS-hi-80.0", "rye,2025-06-02,100,60,150"},
       {"unique_id,ds,TimeGPT,TimeGPT-q-10,TimeGPT-q-50,TimeGPT-q-90", "rye,2025-06-02,7,60,100,150"},
       {"item_id,Month,target_name,predictions,0.1,0.5,0.9", "rye,2025-06-02,sales,7,60,100,150"},
       {"item_id,timestamp,mean,0.9,0.5,0.1", "rye,2025-06-02 00:00:00,7,150,100,60"},
       {",0.1,0.5,0.9", "2025-06-02,60,100,150"},
       {"date;0,1;0,5;0,9", "2.6.2025;60,0;100;150\n13.6.2025;1;2;3"},
       {",level,q_0.1,q_0.5,q_0.9", "2025-06-02,rye,60,100,150"},
       {",pred,lo-80,hi-80", "2025-06-02,100,60,150"},
       {"date,percentile,target", "2025-06-02,50,100\n2025-06-02,10,60\n2025-06-02,90,150"},
       {"date,p10,p50,p90", "2025-06-02,60,100,150"},
       {"date,10%,median,90%", "2025-06-02,60,100,150"},
       {"Point Forecast,Lo 80,Hi 80", "100,60,150"},
       {"date,quantile,quantity", "2025-06-02,0.5,100\n2025-06-02,0.1,60\n2025-06-02,0.9,150"},
       {"ds,unique_id,y,quantile", "2025-06-02,rye,100,0.5\n2025-06-02,rye,60,0.1\n2025-06-02,rye,150,0.9"},
       {"date,quantile,value", "2025-06-02,0.5,100\n2025-06-02,0.1,60\n2025-06-02,0.9,150"}}));
  const std::string text = header + '\n' + cells + '\n';
  CAPTURE(text);
  CHECK(is_forecast(text));
  const planner::given_forecast given = read_given(text, GENERATE(texts{}, texts{"rye"}));
  CHECK_THAT(quantile_of(given, 0.1), support::near(60, 1e-12));
  CHECK_THAT(quantile_of(given, 0.3), support::near(80, 1e-12));
  CHECK_THAT(quantile_of(given, 0.7), support::near(125, 1e-12));
  CHECK(given.date == for_june_2.for_date);
}

TEST_CASE("sales of products with names like a forecast's columns are no forecast") {
  const std::string text =
      GENERATE("date,P1,P2,P3\n2025-06-02,1,2,3\n", "date,P10,P20,P30\n2025-06-02,1,2,3\n",
               "date,Q1,Q2,Q3,Q4\n2025-06-02,1,2,3,4\n", "date,0.33,0.5,0.75\n2025-06-02,1,2,3\n",
               "date,rye,P10,P90\n2025-06-02,1,2,3\n", "rye,bun\n0.1,0.9\n0.2,0.8\n",
               "date,rye,sample 1,sample 2\n2025-06-02,1,2,3\n", "unique_id,ds,y\nrye,2025-06-02,3\n",
               "date,product,sales,draw\n2025-06-02,times,3,4\n",
               "date,product,quantity,price,sample\n2025-06-02,rye,3,4,0\n",
               "date,product,quantity,yhat\n2025-06-02,rye,3,4\n", "date,lower,upper\n2025-06-02,3,4\n",
               "date,rye,forecast,P10,P20\n2025-06-02,3,4,5,6\n", "");
  CAPTURE(text);
  CHECK_FALSE(is_forecast(text));
}

TEST_CASE("a forecast without a spread is known for one, and refused") {
  const std::string text = GENERATE("ds,yhat\n2025-06-02,3\n", "unique_id,ds,AutoARIMA\nrye,2025-06-02,3\n");
  CHECK(is_forecast(text));
  CHECK_REFUSED(read_given(text), "with its spread");
}

TEST_CASE("--for-date picks the day, and is needed where there are several") {
  const std::string text =
      "ds,yhat,yhat_lower,yhat_upper\n2025-06-01,,,\n2025-06-02,5,4,6\n2025-06-04,9,8,10\n";
  CHECK(quantile_of(read_given(text), 0.5) == 5);
  CHECK_THAT(notes_of(read_given(text)), contains("80%"));
  CHECK_REFUSED(read_given(text, {}, {}), "2025-06-01 to 2025-06-04; choose the day with --for-date");
  CHECK_REFUSED(read_given(text, {}, {.for_date = *for_june_2.for_date + std::chrono::days(1)}),
                "no row for 2025-06-03");
  CHECK_REFUSED(read_given(text, {}, {.for_date = *for_june_2.for_date - std::chrono::days(1)}),
                "an empty cell");
  CHECK(read_given("ds,0.1,0.9\n2025-06-02,1,2\n", {}, {}).date == for_june_2.for_date);
  CHECK_REFUSED(read_given("ds,0.1,0.9\n2025-06-02 08:00,1,2\n2025-06-02 09:00,1,2\n"),
                "repeated from line 2");
}

TEST_CASE("many products are matched by name, in rows or in columns") {
  const std::string text =
      GENERATE("id,ds,p10,p90\nbun,2025-06-02,1,3\ntart,2025-06-02,0,1\nRye,2025-06-02,10,30\n",
               "ds,bun_p10,bun_p90,tart_p10,tart_p90,Rye_p10,Rye_p90\n2025-06-02,1,3,0,1,10,30\n");
  const planner::given_forecast given = read_given(text, {"rye", "bun"});
  CHECK_THAT(quantile_of(given, 0.5, 0), support::near(20, 1e-12));
  CHECK_THAT(quantile_of(given, 0.5, 1), support::near(2, 1e-12));
  CHECK_THAT(notes_of(given), contains("left out the forecast of \"tart\""));
  CHECK_REFUSED(read_given(text, {"rye", "tarte"}), "no forecast of \"tarte\"; did you mean \"tart\"");
  CHECK_REFUSED(read_given(text), "choose one");
  CHECK_REFUSED(read_given("ds,p10,p90\n2025-06-02,1,3\n", {"rye", "bun"}), "several products need a column");
  CHECK(quantile_of(read_given("shop,item,p10,p90\na,rye,1,2\nb,rye,3,4\n", {"b/rye", "a/rye"}), 0.1) == 3);
}

TEST_CASE("--map chooses among several models") {
  const std::string text =
      "unique_id,ds,A,A-lo-80,A-hi-80,B,B-lo-80,B-hi-80\nrye,2025-06-02,2,1,3,20,10,40\n";
  CHECK_REFUSED(read_given(text), "--map forecast=\"A\"");
  CHECK(quantile_of(read_given(text, {}, for_june_2, {.map = {{"forecast", "B"}}}), 0.5) == 20);
}

TEST_CASE("crossing quantiles are sorted, and demand below zero is clipped") {
  const planner::given_forecast given = read_given("ds,0.1,0.5,0.9\n2025-06-02,-0.4,6,2.1\n");
  CHECK(quantile_of(given, 0.05) == 0);
  CHECK_THAT(quantile_of(given, 0.2), support::near(0.225, 1e-12));
  CHECK(quantile_of(given, 0.9) == 6);
  CHECK_THAT(notes_of(given), contains("cross on line 2") && contains("below zero"));
  CHECK(quantile_of(read_given("ds,0.1,0.5,0.9\n2025-06-02,0,0,0\n"), 0.99) == 0);
}

TEST_CASE("sample paths are joined by their numbers, and add up over the days that are covered") {
  const std::string text = GENERATE(
      "item_id,ds,sample_0,sample_1\nrye,2025-06-02,1,2\nrye,2025-06-03,-5,20\nbun,2025-06-03,30,40\nbun,"
      "2025-06-02,3,4\n",
      "item_id,ds,sample,value\nrye,2025-06-02,1,2\nrye,2025-06-02,0,1\nrye,2025-06-03,0,-5\nrye,2025-06-03,"
      "1,20\n"
      "bun,2025-06-02,0,3\nbun,2025-06-02,1,4\nbun,2025-06-03,1,40\nbun,2025-06-03,0,30\n");
  CHECK(is_forecast(text));
  CHECK(rows_of(read_given(text, {"rye", "bun"}).paths) == days{{1, 3}, {2, 4}});
  const planner::given_forecast covered = read_given(text, {"rye", "bun"}, {.cover_days = 2});
  CHECK(rows_of(covered.paths) == days{{1, 33}, {22, 44}});
  CHECK_THAT(notes_of(covered), contains("independent"));
}

TEST_CASE("sample paths in the columns of long sales are not added up as sales") {
  const std::string text = "sample,date,product,quantity\n0,2025-06-02,rye,1\n1,2025-06-02,rye,2\n";
  CHECK(is_forecast(text));
  CHECK(rows_of(read_given(text, {"rye"}).paths) == days{{1}, {2}});
  CHECK_REFUSED(read_demand(text), "holds a forecast");
}

TEST_CASE("sample paths with a column for each product are not read as past days") {
  const std::string text = GENERATE(
      "date,sample,bun,rye\n2025-06-02,0,3,1\n2025-06-02,1,4,2\n2025-06-03,0,30,-5\n2025-06-03,1,40,20\n",
      ",draw,ds,Rye,bun\n0,1,2025-06-02,1,3\n1,1,2025-06-03,0,30\n2,2,2025-06-02,2,4\n3,2,2025-06-03,20,"
      "40\n");
  CHECK(is_forecast(text));
  CHECK(rows_of(read_given(text, {"rye", "bun"}).paths) == days{{1, 3}, {2, 4}});
  CHECK(rows_of(read_given(text, {"rye", "bun"}, {.cover_days = 2}).paths) == days{{1, 33}, {22, 44}});
  CHECK_REFUSED(read_demand(text), "holds a forecast");
}

TEST_CASE("faults in sample paths with a column for each product are named") {
  const std::string text = "date,sample,rye\n2025-06-02,0,1\n2025-06-02,1,2\n";
  CHECK(rows_of(read_given(text).paths) == days{{1}, {2}});
  CHECK_REFUSED(read_given(text, {"bun"}), "no forecast of \"bun\"");
  CHECK_REFUSED(read_given(text + "2025-06-02,1,2\n"), "repeated from line 3");
}

TEST_CASE("a product can be called sample") {
  const std::string text =
      GENERATE("date,sample,rye\n2025-06-02,0,5\n2025-06-03,1,6\n2025-06-04,2,7\n", "sample,rye\n0,5\n1,6\n",
               "date,shop,sample,rye\n2025-06-02,a,0,5\n2025-06-02,b,1,6\n",
               "date,sample,rye\n2025-06-02,3,5\n2025-06-02,1,6\n2025-06-03,4,5\n2025-06-03,7,6\n",
               "date,title,sold,draw\n2025-06-02,times,3,4\n2025-06-02,post,5,8\n");
  CAPTURE(text);
  CHECK_FALSE(is_forecast(text));
}

TEST_CASE("quantiles do not add up over days, and paths must be whole") {
  CHECK_REFUSED(read_given("ds,0.1,0.9\n2025-06-02,1,2\n2025-06-03,1,2\n", {}, {.cover_days = 2}),
                "do not add up");
  CHECK_REFUSED(read_given("item,sample,value\nrye,0,1\nrye,1,1\nbun,0,1\n", {"rye", "bun"}),
                "the same paths");
  CHECK_REFUSED(read_given("item,ds,p10,p90\nrye,2025-06-02,1,2\nbun,2025-06-03,1,2\n", {"rye", "bun"}),
                "no forecast of \"bun\" for 2025-06-02");
}

TEST_CASE("the width of an interval is never guessed in silence") {
  const std::string skforecast = ",pred,lower_bound,upper_bound\n2025-06-02,100,70,130\n";
  CHECK_THAT(quantile_of(read_given(skforecast), 0.05), support::near(70, 1e-12));
  CHECK_THAT(read_given(skforecast).warnings.at(0), contains("90%"));
  const std::string text =
      GENERATE_COPY(std::string(skforecast), "ds,yhat,yhat_lower,yhat_upper\n2025-06-02,100,70,130\n",
                    "date,forecast,lower,upper\n2025-06-02,100,70,130\n",
                    ",rye,rye_lower_bound,rye_upper_bound\n2025-06-02,100,70,130\n");
  CHECK(is_forecast(text));
  CHECK_REFUSED(read_demand(text, {"pie"}), "holds a forecast");
  CHECK_THAT(quantile_of(read_given(text, {}, {.interval_width = 0.5}), 0.75), support::near(130, 1e-12));
  CHECK_REFUSED(read_given("date,forecast,lower,upper\n2025-06-02,100,70,130\n"), "as in lo-95 and hi-95");
}

TEST_CASE("the targets of a multivariate forecast are its products, and its ids their shops") {
  const std::string north =
      "id,timestamp,target_name,predictions,0.1,0.9\nnorth,2025-06-02,rye,2,1,3\nnorth,2025-06-02,bun,5,4,"
      "6\n";
  CHECK(quantile_of(read_given(north, {"bun", "rye"}), 0.1) == 4);
  CHECK(quantile_of(read_given(north + "south,2025-06-02,bun,8,7,9\n", {"south/bun"}), 0.1) == 7);
}

TEST_CASE("sample paths need no dates, numbers or known heading of their values") {
  CHECK(rows_of(read_given("sample,rye,bun\n0,1,2\n1,3,4\n", {"rye", "bun"}).paths) == days{{1, 2}, {3, 4}});
  CHECK(read_given("item,sample_path,loaves\nrye,a,1\nrye,b,3\n", {"rye"}).paths.sum() == 4);
}

}  // namespace
}  // namespace input_test
