// Evaluates the user's expressions with SQLite, without copying any data into it. Each expression
// is prepared once, as
//
//     SELECT (SELECT <expression> FROM piece) FROM "each row" CROSS JOIN a CROSS JOIN b ...
//
// over virtual tables, which fetch a value only when the expression uses it. "each row" steps
// through the rows. Every other table has a single row, which shows the current row's values.
// SQLite looks names up in the inner query first, so `area` is the area of the piece even if an
// input has a column of that name.

#include "acetate/io/attributes/expressions.hpp"

#include <sqlite3.h>

#include <cstring>
#include <regex>

#include "acetate/io/model/names.hpp"
#include "acetate/io/sqlite/virtual_table.hpp"
#include "acetate/io/text/text.hpp"

namespace acetate::io {
namespace {

/// Turns `share(a)` into `"share of"(0)`, so that `a` stays free to be a column's name.
std::string with_inputs_numbered(const std::string& expression, std::size_t input_count) {
  static const std::regex token(R"('[^']*'|"[^"]*"|--.*|\bshare\s*\(\s*([a-z])\s*\))",
                                std::regex::icase);
  std::string changed;
  auto copied = expression.begin();
  for (std::sregex_iterator match(expression.begin(), expression.end(), token), end; match != end;
       ++match) {
    const auto input = find_input(match->str(1), input_count);
    if (!input) continue;
    changed.append(copied, (*match)[0].first).append(fmt::format("\"share of\"({})", *input));
    copied = (*match)[0].second;
  }
  return changed.append(copied, expression.end());
}

/// Returns a declared type such as "INTEGER(3)". The name gives SQLite the right affinity for
/// comparisons, and the number is the exact `ColumnType`, which `named_type` reads back.
std::string declared_type(ColumnType type) {
  const char* affinity = is_integer(type)             ? "INTEGER"
                         : is_number(type)            ? "REAL"
                         : type == ColumnType::binary ? "BLOB"
                                                      : "TEXT";
  return fmt::format("{}({})", affinity, static_cast<int>(type));
}

int authorise(void* /*data*/, int action, const char* first, const char* second,
              const char* database, const char* /*trigger*/) {
  if (action == SQLITE_FUNCTION) {
    const std::string_view name = second;
    const bool barred =
        name.starts_with("random") || name == "load_extension" || name == "fts3_tokenizer";
    return barred ? SQLITE_DENY : SQLITE_OK;
  }
  if (action == SQLITE_READ) {
    const std::string_view table = first;
    const bool internal = table.starts_with("sqlite_") || table.starts_with("pragma_");
    return internal || (database != nullptr && database == std::string_view("main")) ? SQLITE_DENY
                                                                                     : SQLITE_OK;
  }
  return action == SQLITE_SELECT ? SQLITE_OK : SQLITE_DENY;
}

class NullScope : public Scope {
  Value column(std::size_t, std::size_t, std::size_t) override { return Null(); }
  Value fid(std::size_t, std::size_t) override { return Null(); }
  Value count(std::size_t, std::size_t) override { return Null(); }
  Value share(std::size_t, std::size_t) override { return Null(); }
  Value size(std::size_t, int) override { return Null(); }
};

}  // namespace

struct Evaluator::State {
  State(std::span<const Expression> given, std::span<const std::vector<Column>> inputs)
      : expressions(given.begin(), given.end()),
        input_count(std::min(inputs.size(), named_inputs)) {
    sqlite3_db_config(database.handle(), SQLITE_DBCONFIG_DQS_DML, 0, nullptr);
    sqlite3_create_function(database.handle(), "share of", 1, SQLITE_UTF8, this, share, nullptr,
                            nullptr);
    sqlite3_create_function(database.handle(), "share", 1, SQLITE_UTF8, nullptr, share, nullptr,
                            nullptr);
    tables.add(database, "each row", {{"no column", "", [](sqlite3_context*) {}}},
               [this](std::size_t step) { return (row = step) < row_count; });
    for (std::size_t input = 0; input < input_count; ++input) add_input(input, inputs[input]);
    for (std::size_t e = 0; e < expressions.size(); ++e) add_piece(e);
    sqlite3_set_authorizer(database.handle(), authorise, nullptr);
    for (std::size_t e = 0; e < expressions.size(); ++e) prepare(e);
  }

  template <class Get>
  VirtualColumn column(std::string name, std::string type, Get get) {
    return {std::move(name), std::move(type),
            [this, get](sqlite3_context* out) { set_result(out, get(*scope, first + row)); }};
  }

  void add_input(std::size_t input, std::span<const Column> columns) {
    std::vector<VirtualColumn> list;
    for (std::size_t c = 0; c < columns.size(); ++c) {
      list.push_back(column(columns[c].name, declared_type(columns[c].type),
                            [=](Scope& s, std::size_t r) { return s.column(r, input, c); }));
      known_names.push_back(input_name(input) + "." + sql_identifier(columns[c].name));
    }
    list.push_back(
        column("fid", "INTEGER", [=](Scope& s, std::size_t r) { return s.fid(r, input); }));
    tables.add(database, input_name(input), std::move(list));
    from += " CROSS JOIN " + input_name(input);
  }

  /// Adds the table of the names that expression `e` can use unqualified.
  void add_piece(std::size_t e) {
    std::vector<VirtualColumn> list;
    for (std::size_t earlier = 0; earlier < e; ++earlier) {
      list.push_back(column(expressions[earlier].name, "", [this, earlier](Scope&, std::size_t) {
        return results[row * expressions.size() + earlier];
      }));
    }
    list.push_back(column("area", "REAL", [](Scope& s, std::size_t r) { return s.size(r, 2); }));
    // Line layers often have a column called "length", which then takes precedence.
    if (std::ranges::none_of(known_names, [](const std::string& name) {
          return lower_case(name).ends_with(".length");
        }))
      list.push_back(
          column("length", "REAL", [](Scope& s, std::size_t r) { return s.size(r, 1); }));
    for (std::size_t input = 0; input < input_count; ++input) {
      list.push_back(column(fmt::format("fid_{}", input + 1), "INTEGER",
                            [=](Scope& s, std::size_t r) { return s.fid(r, input); }));
      list.push_back(column(fmt::format("count_{}", input + 1), "INTEGER",
                            [=](Scope& s, std::size_t r) { return s.count(r, input); }));
    }
    tables.add(database, fmt::format("piece {}", e), std::move(list));
  }

  void prepare(std::size_t e) {
    const auto query = [&](std::string_view inner, std::string_view outer) {
      const std::string piece = fmt::format(
          fmt::runtime(inner), with_inputs_numbered(expressions[e].text, input_count), e);
      return Statement(database, fmt::format(fmt::runtime(outer), piece, from));
    };
    with_option_errors(e, [&] {
      // Preparing the expression as a condition rejects aggregates, and text that closes its
      // bracket and goes on.
      query("SELECT 1 FROM \"piece {1}\" WHERE CASE WHEN {0}\nTHEN 1 END",
            "SELECT 1 {1} WHERE ({0})");
      // The inner query must refer to the outer query, or SQLite would run it only once.
      statements.push_back(query("SELECT ({0}\n) FROM \"piece {1}\" WHERE \"no column\" IS NULL",
                                 "SELECT ({0}) {1}"));
    });
  }

  /// SQLite's complaint ends with the name that it does not know.
  [[nodiscard]] std::string suggestion_for(std::string_view complaint) const {
    constexpr std::string_view marker = "no such column: ";
    const std::size_t at = complaint.find(marker);
    if (at == std::string_view::npos) return {};
    const std::string_view typed = complaint.substr(at + marker.size());
    std::vector<std::string> names = known_names;
    // A name that was typed without its input is compared with the columns' own names.
    for (std::string& name : names) {
      if (typed.find('.') == std::string_view::npos) name.erase(0, name.find('.') + 1);
    }
    return did_you_mean(typed, names);
  }

  template <class Work>
  void with_option_errors(std::size_t e, Work work) {
    try {
      work();
    } catch (const Error& error) {
      if (error.code() != ErrorCode::usage) throw;
      fail(ErrorCode::usage, "{} {}{}; the columns are {}", expressions[e].option, error.what(),
           suggestion_for(error.what()), listed(known_names));
    }
  }

  static void share(sqlite3_context* out, int /*count*/, sqlite3_value** arguments) {
    const auto* state = static_cast<State*>(sqlite3_user_data(out));
    const auto input = static_cast<std::size_t>(sqlite3_value_int(arguments[0]));
    if (state == nullptr || input >= state->input_count)
      return sqlite3_result_error(out, "share() takes an input, as in share(a)", -1);
    set_result(out, state->scope->share(state->first + state->row, input));
  }

  std::vector<Expression> expressions;
  std::size_t input_count;
  std::vector<std::string> known_names = {"area", "length"};
  std::string from = "FROM \"each row\"";

  Scope* scope = nullptr;
  std::size_t first = 0;
  std::size_t row = 0;
  std::size_t row_count = 0;
  std::span<Value> results;

  VirtualTables tables;
  Database database{":memory:", Database::Mode::create, ErrorCode::usage, "cannot be evaluated"};
  std::vector<Statement> statements;
};

Evaluator::Evaluator(std::span<const Expression> expressions,
                     std::span<const std::vector<Column>> inputs)
    : state_(std::make_unique<State>(expressions, inputs)) {
  // Some mistakes show only when an expression runs.
  NullScope nothing;
  std::vector<Value> results(expressions.size());
  TextPool pool;
  evaluate(nothing, 0, results, pool);
}

Evaluator::~Evaluator() = default;

void Evaluator::evaluate(Scope& scope, std::size_t first, std::span<Value> results,
                         TextPool& pool) {
  State& state = *state_;
  const std::size_t width = state.statements.size();
  state.scope = &scope;
  state.first = first;
  state.row_count = results.size() / width;
  state.results = results;
  for (std::size_t e = 0; e < width; ++e) {
    state.with_option_errors(e, [&] {
      Statement& statement = state.statements[e];
      while (statement.next()) results[state.row * width + e] = pool.keep(statement[0]);
    });
  }
}

std::optional<ColumnType> Evaluator::named_type(std::size_t expression) const {
  const char* declared = sqlite3_column_decltype(state_->statements[expression].handle(), 0);
  const char* bracket = declared != nullptr ? std::strchr(declared, '(') : nullptr;
  if (bracket == nullptr) return std::nullopt;
  return static_cast<ColumnType>(std::stoi(bracket + 1));
}

}  // namespace acetate::io
