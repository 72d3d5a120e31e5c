#include <fmt/format.h>

#include <algorithm>
#include <concepts>

#include "planner/input/files/product_attributes.hpp"
#include "planner/input/files/roles.hpp"
#include "planner/input/files/unique_names.hpp"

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
  std::vector<std::size_t> others{};               ///< They may hold remarks, but no uses.
  std::optional<std::size_t> use{};                ///< Set if no product has a column.
  std::optional<std::size_t> where{};
};

limit_columns take_limit_columns(const table& rows, const name_index& products) {
  columns free(rows, products);
  limit_columns found;
  // In "resource,relation,limit", the limit is the bound.
  const std::vector<std::size_t> bounds = free.candidates(roles::bound);
  const bool limit_is_bound = bounds.size() == 1 && free.candidates(roles::limit).size() > 1;
  if (limit_is_bound) {
    found.bound = free.require(roles::bound);
  }
  found.name = take_name_column(rows, free, roles::limit);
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
  if (rows.headings().front().empty()) {  // A frame's index numbers the rows.
    std::erase(found.others, 0);
  }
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

std::vector<newsvendor::usage> read_uses(const table& rows, number_reader& numbers,
                                         const limit_columns& layout) {
  std::vector<newsvendor::usage> uses;
  for (std::size_t product = 0; product < layout.uses.size(); ++product) {
    const std::optional<std::size_t> column = layout.uses[product];
    const std::optional<double> truth = column && !rows[*column].empty() ? truth_in(rows[*column]) : 0;
    const double amount = truth ? *truth : numbers.number(*column);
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
  const auto has_relation = [&] { return !rows[layout.relation].empty(); };
  for (; reach_entry(rows, layout.name, has_relation); rows.advance()) {
    for (const std::size_t column : layout.others) {
      if (const written_number use = parse_written_number(rows[column]);
          use.is_number() && use.with_point != 0.0 && use.with_comma != 0.0) {
        throw rows.heading_error(column, unknown_product(rows.headings()[column], products));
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

/// What the rows of one limit say of it, each with its line. A row repeats it, or leaves its cell empty.
struct stated_limit {
  std::size_t first_line = 0;
  std::optional<std::pair<newsvendor::relation, std::size_t>> relation{};
  std::optional<std::pair<double, std::size_t>> bound{};
};

template <std::equality_comparable Value>
void state_once(const table& rows, std::size_t column, Value value, std::string_view noun,
                std::string_view limit, std::optional<std::pair<Value, std::size_t>>& stated) {
  stated = stated.value_or(std::pair(value, rows.line()));
  if (stated->first != value) {
    throw rows.unexpected(column,
                          fmt::format("the {} that {} has on line {}, or an empty cell: rows with one "
                                      "name are one limit, whose uses add up",
                                      noun, in_quotes(limit), stated->second));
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
  std::vector<stated_limit> stated;
  text_numbering by_name;
  std::vector<limit_term> terms;
  const auto is_term = [&] { return !rows[layout.relation].empty() || !rows[*layout.use].empty(); };
  for (std::size_t uses = 0; reach_entry(rows, layout.name, is_term); rows.advance()) {
    const std::string name = read_name(rows, layout.name, "limit");
    const auto [limit, is_new] = by_name.add(rows.identity_of(name));
    if (is_new) {
      limits.push_back({.name = name});
      stated.push_back({rows.line()});
    }
    if (!rows[layout.relation].empty()) {
      state_once(rows, layout.relation, read_relation(rows, layout.relation), "relation", name,
                 stated[limit].relation);
    }
    if (!rows[layout.bound].empty()) {
      state_once(rows, layout.bound, numbers.number(layout.bound), "bound", name, stated[limit].bound);
    }
    terms.emplace_back(read_term(rows, numbers, layout, attributes)).limit = limit;
    if ((uses += terms.back().products->size()) > most_uses) {
      throw rows.log().error(rows.line(),
                             fmt::format("the rows so far count products more than the limit of {} "
                                         "times; narrow them with \"where\"",
                                         most_uses));
    }
  }
  for (std::size_t limit = 0; const auto& [line, relation, bound] : stated) {
    if (!relation || !bound) {
      const std::size_t column = relation ? layout.bound : layout.relation;
      throw rows.log().error(
          place{line, column, rows.headings()[column]},
          found_but_expected("", "a relation and a bound in a row of " + in_quotes(limits[limit].name)));
    }
    limits[limit].relation = relation->first;
    limits[limit++].bound = bound->first;
  }
  for (const limit_term& term : terms) {
    add_uses(term, limits[term.limit]);
  }
  return limits;
}

}  // namespace

std::vector<newsvendor::limit> read_limits(const source& file, product_list& list,
                                           const file_log& products_log, const read_options& options,
                                           file_log& log) {
  const name_index products(list.names);
  product_attributes attributes(list, products_log);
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
