#pragma once

#include "acetate/io/model/interface.hpp"
#include "acetate/io/model/layer.hpp"
#include "acetate/io/sqlite/database.hpp"

namespace acetate::io {

/// An SQLite expression as the user gave it.
struct Expression {
  std::string option;  ///< The option to name in errors, such as "--field people".
  std::string text;
  std::string name{};  ///< If set, later expressions can use its value by this name.
};

/// The values that an expression can refer to in each row.
class Scope : public Interface {
 public:
  virtual Value column(std::size_t row, std::size_t input, std::size_t column) = 0;
  virtual Value fid(std::size_t row, std::size_t input) = 0;
  virtual Value count(std::size_t row, std::size_t input) = 0;
  virtual Value share(std::size_t row, std::size_t input) = 0;
  virtual Value size(std::size_t row, int dimension) = 0;
};

/// Evaluates expressions in an SQLite database that holds nothing but the current row. Expressions
/// cannot reach files, other tables or random numbers. Only one thread may use an evaluator at a
/// time.
class Evaluator {
 public:
  /// Throws `ErrorCode::usage`, listing the columns that exist, for an expression that is wrong.
  Evaluator(std::span<const Expression> expressions, std::span<const std::vector<Column>> inputs);
  Evaluator(const Evaluator&) = delete;
  Evaluator& operator=(const Evaluator&) = delete;
  ~Evaluator();

  /// Fills `results` with a value for each expression, for each of the rows from `first` on.
  void evaluate(Scope& scope, std::size_t first, std::span<Value> results, TextPool& pool);

  /// If an expression is only the name of a column, returns the type of that column.
  [[nodiscard]] std::optional<ColumnType> named_type(std::size_t expression) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace acetate::io
