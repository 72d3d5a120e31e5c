#include "planner/input/files/limits_file.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "planner/input/files/roles.hpp"
#include "planner/input/files/unique_names.hpp"
#include "planner/input/table/read_table.hpp"
#include "planner/input/text/labels.hpp"

namespace planner::reading {
namespace {

newsvendor::relation read_relation(const table& rows, std::size_t column) {
  std::string word = plain_name(rows[column]);
  // An apostrophe keeps a spreadsheet from taking "=" for a formula.
  std::erase_if(word, [](char letter) { return letter == '\'' || letter == '.'; });
  if (word == "<" || word == ">") {
    rows.log().note(fmt::format("read {0} on line {1} as {0}=", word, rows.line()));
  }
  if (has_word("<= =< < ≤ ≦ ⩽ le leq lte atmost max maximum upto nomorethan notmorethan lessthanorequal "
               "lessthanorequalto lessorequal",
               word)) {
    return newsvendor::relation::at_most;
  }
  if (has_word(">= => > ≥ ≧ ⩾ ge geq gte atleast min minimum nolessthan notlessthan greaterthanorequal "
               "greaterthanorequalto greaterorequal",
               word)) {
    return newsvendor::relation::at_least;
  }
  if (has_word("= == eq equal equals equalto exactly", word)) {
    return newsvendor::relation::equal;
  }
  throw rows.unexpected(column, "<=, >= or = (or at most, at least or exactly)");
}

struct limit_columns {
  std::size_t name = 0;
  std::size_t relation = 0;
  std::size_t bound = 0;
  std::vector<std::optional<std::size_t>> uses{};  ///< For each product.
  std::vector<std::size_t> others{};               ///< They may hold remarks, but no numbers.
  std::optional<std::size_t> use{};                ///< Set if no product has a column.
  std::optional<std::size_t> where{};
};

input_error unknown_product_column(const table& rows, std::size_t column, const name_index& products) {
  const std::string& heading = rows.headings()[column];
  return rows.heading_error(column, found_but_expected(heading, "a product that the products file lists") +
                                        suggestion(heading, products.names()));
}

limit_columns take_limit_columns(const table& rows, const name_index& products) {
  columns free(rows, products);
  limit_columns found;
  // In "resource,relation,limit", the limit is the bound.
  const std::vector<std::size_t> bounds = free.candidates(roles::bound);
  const bool limit_is_bound = bounds.size() == 1 && free.candidates(roles::limit).size() > 1;
  if (limit_is_bound) {
    found.bound = free.require(roles::bound);
  }
  found.name = free.require(roles::limit);
  found.relation = free.require(roles::relation);
  if (!limit_is_bound) {
    found.bound = free.require(roles::bound);
  }
  found.uses = free.take_products();
  if (std::ranges::none_of(found.uses, [](const auto& column) { return column.has_value(); })) {
    found.use = free.candidates(roles::where).empty() ? free.take(roles::use) : free.require(roles::use);
    found.where = free.take(roles::where);
  }
  if (found.use && !found.where) {
    // Without it, each limit would count all products.
    for (const std::size_t column : free.rest()) {
      if (typing_distance(rows.headings()[column], roles::where.name) <= 2 ||
          rows[column].find('=') != std::string_view::npos) {
        throw rows.heading_error(column,
                                 found_but_expected(rows.headings()[column], "the heading \"where\""));
      }
    }
  }
  found.others = free.rest();
  free.note_the_rest_ignored();
  return found;
}

void note_unlimited_products(const limit_columns& layout, const name_index& products, file_log& log) {
  std::vector<std::string> absent;
  for (std::size_t product = 0; product < products.size(); ++product) {
    if (!layout.uses[product]) {
      absent.push_back(products.names()[product]);
    }
  }
  if (!absent.empty()) {
    log.note(fmt::format("has no column for {}, so no limit counts {}", listed_in_quotes(absent),
                         absent.size() == 1 ? "it" : "them"));
  }
}

/// A limit can be called "total", but a totals row has no relation.
bool is_totals_row(const table& rows, const limit_columns& layout) {
  const std::string_view relation = rows[layout.relation];
  return (relation.empty() && (is_total_label(rows[layout.name]) || is_total_label(rows[0]))) ||
         (rows[layout.name].empty() && is_total_label(relation));
}

std::vector<newsvendor::usage> read_uses(const table& rows, number_reader& numbers,
                                         const limit_columns& layout) {
  std::vector<newsvendor::usage> uses;
  for (std::size_t product = 0; product < layout.uses.size(); ++product) {
    const std::optional<std::size_t> column = layout.uses[product];
    const double amount = column && !rows[*column].empty() ? numbers.number(*column) : 0;
    if (amount != 0) {
      uses.push_back({.product = product, .amount = amount});
    }
  }
  return uses;
}

std::vector<newsvendor::limit> read_limit_rows(table& rows, number_reader& numbers,
                                               const limit_columns& layout, const name_index& products) {
  unique_names names(rows, layout.name, "limit");
  std::vector<newsvendor::limit> limits;
  for (; rows.has_row(); rows.advance()) {
    if (is_totals_row(rows, layout)) {
      note_totals_row(rows.log(), rows.line());
      continue;
    }
    rows.require_whole_row();
    for (const std::size_t column : layout.others) {
      if (parse_written_number(rows[column]).is_number()) {
        throw unknown_product_column(rows, column, products);
      }
    }
    limits.push_back({.name = names.read(),
                      .relation = read_relation(rows, layout.relation),
                      .bound = numbers.number(layout.bound),
                      .uses = read_uses(rows, numbers, layout)});
  }
  if (!limits.empty()) {
    note_unlimited_products(layout, products, rows.log());
  }
  return limits;
}

/// A row of `use` and `where`.
struct limit_term {
  std::size_t limit = 0;
  const std::vector<std::size_t>* products = nullptr;
  const std::vector<double>* amounts = nullptr;  ///< For each product; null if all use `amount`.
  double amount = 0;
};

limit_term read_term(const table& rows, number_reader& numbers, const limit_columns& layout,
                     product_attributes& attributes) {
  limit_term term{.products = layout.where ? &attributes.matching(rows, *layout.where) : &attributes.all()};
  if (rows.row().number(*layout.use).is_number()) {
    term.amount = numbers.number(*layout.use);
  } else {
    term.amounts = &attributes.amounts(rows, *layout.use);
  }
  return term;
}

/// A further row of a limit repeats its relation and its bound, or leaves them empty.
void require_same_bound(const table& rows, number_reader& numbers, const limit_columns& layout,
                        const newsvendor::limit& first, std::size_t first_line) {
  const auto other = [&](std::size_t column, std::string_view noun) {
    return rows.unexpected(column,
                           fmt::format("the {} that {} has on line {}, or an empty cell: rows with one "
                                       "name are one limit, whose uses add up",
                                       noun, in_quotes(first.name), first_line));
  };
  if (!rows[layout.relation].empty() && read_relation(rows, layout.relation) != first.relation) {
    throw other(layout.relation, "relation");
  }
  if (!rows[layout.bound].empty() && numbers.number(layout.bound) != first.bound) {
    throw other(layout.bound, "bound");
  }
}

void add_uses(const limit_term& term, newsvendor::limit& rule) {
  for (const std::size_t product : *term.products) {
    if (const double amount = term.amounts != nullptr ? (*term.amounts)[product] : term.amount; amount != 0) {
      rule.uses.push_back({.product = product, .amount = amount});
    }
  }
}

std::vector<newsvendor::limit> read_term_rows(table& rows, number_reader& numbers,
                                              const limit_columns& layout, product_attributes& attributes,
                                              std::size_t most_uses) {
  std::vector<newsvendor::limit> limits;
  std::vector<std::size_t> first_lines;
  text_numbering by_name;
  std::vector<limit_term> terms;
  for (std::size_t uses = 0; rows.has_row(); rows.advance()) {
    if (rows[*layout.use].empty() && is_totals_row(rows, layout)) {
      note_totals_row(rows.log(), rows.line());
      continue;
    }
    rows.require_whole_row();
    const std::string name = read_name(rows, layout.name, "limit");
    const auto [limit, is_new] = by_name.add(folded(name));
    if (is_new) {
      limits.push_back({.name = name,
                        .relation = read_relation(rows, layout.relation),
                        .bound = numbers.number(layout.bound)});
      first_lines.push_back(rows.line());
    } else {
      require_same_bound(rows, numbers, layout, limits[limit], first_lines[limit]);
    }
    terms.emplace_back(read_term(rows, numbers, layout, attributes)).limit = limit;
    if ((uses += terms.back().products->size()) > most_uses) {
      throw rows.log().error(rows.line(),
                             fmt::format("the rows so far count products more than the limit of {} "
                                         "times; narrow them with \"where\"",
                                         most_uses));
    }
  }
  for (const limit_term& term : terms) {
    add_uses(term, limits[term.limit]);
  }
  return limits;
}

}  // namespace

std::vector<newsvendor::limit> read_limits(const source& file, const name_index& products,
                                           product_attributes& attributes, const read_options& options,
                                           file_log& log) {
  std::vector<newsvendor::limit> limits;
  read_table(file, options, log,
             heading_of({roles::limit, roles::relation, roles::bound, roles::use, roles::where}, products),
             [&](table& rows, number_reader& numbers) {
               const limit_columns layout = take_limit_columns(rows, products);
               limits = layout.use ? read_term_rows(rows, numbers, layout, attributes, options.limits.uses)
                                   : read_limit_rows(rows, numbers, layout, products);
             },
             {roles::limit, roles::relation, roles::bound});
  if (limits.empty()) {
    log.note("has no rows below its header, so the plan has no limits");
  }
  return limits;
}

}  // namespace planner::reading
