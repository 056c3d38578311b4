// Gives the rows of an overlay their attributes. Expressions are evaluated first, for all rows, on
// all threads, each with an SQLite connection of its own. Their values decide the types of untyped
// fields and which rows are kept. Copied and merged columns are not stored: they are looked up in
// the inputs when a writer asks for a row. Dissolving comes last, so it sees the computed fields.

#include "acetate/io/attributes/attribute_plan.hpp"

#include <map>

#include "acetate/io/model/names.hpp"
#include "acetate/io/text/syntax.hpp"
#include "acetate/io/text/text.hpp"

namespace acetate::io {
namespace {

constexpr std::size_t rows_per_task = 2048;

/// A type that `--field NAME:TYPE=...` can name, with the SQL that converts an expression to it.
struct GivenType {
  ColumnType type;
  const char* conversion;
};

const std::map<std::string, GivenType>& given_types() {
  static const std::map<std::string, GivenType> types = {
      {"integer", {ColumnType::int64, "CAST({}\n AS INTEGER)"}},
      {"real", {ColumnType::real, "CAST({}\n AS REAL)"}},
      {"text", {ColumnType::text, "CAST({}\n AS TEXT)"}},
      {"boolean", {ColumnType::boolean, "NOT NOT ({}\n)"}},
      {"date", {ColumnType::date, "date({}\n)"}},
      {"datetime", {ColumnType::datetime, "strftime('%Y-%m-%dT%H:%M:%fZ', {}\n)"}}};
  return types;
}

Value fid_of(const ResultLayer& result, Index input, Index feature) {
  return feature == no_index ? Value() : Value(result.fid(input, feature));
}

/// Shows the rows of a result layer to expressions.
class RowScope : public Scope {
 public:
  RowScope(const ResultLayer& result, std::span<const InputRules> rules)
      : result_(result), rules_(rules) {}

  Value column(std::size_t row, std::size_t input, std::size_t column) override {
    return covering(row, input).value(column, pool_);
  }
  Value fid(std::size_t row, std::size_t input) override {
    return fid_of(result_, static_cast<Index>(input), covering(row, input).representative());
  }
  Value count(std::size_t row, std::size_t input) override {
    return std::ssize(covering(row, input));
  }
  Value size(std::size_t row, int dimension) override {
    return dimension == result_.rows.dimension
               ? result_.overlay.size(result_.rows, static_cast<Index>(row))
               : 0.0;
  }
  Value share(std::size_t row, std::size_t input) override {
    const Index representative = covering(row, input).representative();
    if (representative == no_index) return Null();
    return result_.overlay.share(result_.rows, static_cast<Index>(row), representative);
  }

 private:
  const CoveringFeatures& covering(std::size_t row, std::size_t input) {
    if (std::exchange(loaded_, {row, input}) != std::pair(row, input)) {
      covering_.load(result_, rules_[input], static_cast<Index>(row), static_cast<Index>(input));
    }
    return covering_;
  }

  const ResultLayer& result_;
  std::span<const InputRules> rules_;
  std::pair<std::size_t, std::size_t> loaded_ = {no_index, no_index};
  CoveringFeatures covering_;
  TextPool pool_;
};

/// Returns a bit for each alternative of `Value` that occurs in a column.
unsigned kinds_in(const AttributeRows& attributes, std::size_t column) {
  unsigned kinds = 0;
  for (std::size_t i = column; i < attributes.values.size(); i += attributes.width)
    kinds |= 1U << attributes.values[i].index();
  return kinds;
}

/// The narrowest column type that holds all the kinds of value that `kinds_in` has found.
ColumnType infer_type(unsigned kinds) {
  const auto has = [&](const Value& like) { return (kinds >> like.index() & 1) != 0; };
  const auto [integer, real, text, blob] =
      std::array{has(std::int64_t{0}), has(0.0), has(std::string_view()), has(Blob())};
  if (text || (blob && (integer || real))) return ColumnType::text;
  return blob ? ColumnType::binary : integer && !real ? ColumnType::int64 : ColumnType::real;
}

/// Drops the rows that fail --where, whose value is the last in each row of `attributes`.
void keep_rows(ResultLayer& result, AttributeRows& attributes) {
  std::size_t kept = 0;
  result.rows.keep_if([&](Index row) {
    if (attributes.row(row).back() != Value(std::int64_t{1})) return false;
    std::ranges::copy(attributes.row(row), &attributes.values[kept++ * attributes.width]);
    return true;
  });
}

}  // namespace

struct AttributePlan::Computed {
  AttributeRows attributes;
  std::vector<TextPool> pools;
};

AttributePlan::AttributePlan(const Job& job, RowMode mode, std::span<const LayerInfo> inputs)
    : mode_(mode), inputs_(read_input_rules(job, mode, inputs)) {
  for (const std::string& field : job.fields) read_field(field);
  if (!job.where.empty())
    expressions_.push_back({"--where", "CASE WHEN " + job.where + "\nTHEN 1 END"});
  if (!expressions_.empty()) {
    const Evaluator evaluator(expressions_, visible_columns());
    for (std::size_t f = 0; f < field_types_.size(); ++f) {
      if (!field_types_[f]) field_types_[f] = evaluator.named_type(f);
    }
  }
  name_columns();
  if (!job.dissolve) return;
  std::vector<Index> owners(source_columns(inputs.size(), mode == RowMode::faces).size(), no_index);
  for (Index input = 0; input < inputs_.size(); ++input) {
    for (const std::size_t column : inputs_[input].copied)
      owners.push_back(inputs_[input].merges[column] ? no_index : input);
  }
  owners.resize(columns_.size(), no_index);
  dissolve_.emplace(job, columns_, std::move(owners));
}

void AttributePlan::read_field(const std::string& text) {
  auto [name, expression] =
      split_assignment(text, "--field", "NAME=EXPRESSION or NAME:TYPE=EXPRESSION");
  std::optional<ColumnType> type;
  if (const auto parts = split_once(name, ':')) {
    const auto given = given_types().find(lower_case(trimmed(parts->second)));
    if (given == given_types().end()) {
      fail(ErrorCode::usage,
           "--field {}: the type must be integer, real, text, boolean, date or datetime", name);
    }
    name = parts->first;
    type = given->second.type;
    expression = fmt::format(fmt::runtime(given->second.conversion), expression);
  }
  expressions_.push_back({"--field " + unquoted(name), expression, unquoted(name)});
  field_types_.push_back(type);
  surveyed_kinds_.push_back(0);
}

std::vector<std::vector<Column>> AttributePlan::visible_columns() const {
  std::vector<std::vector<Column>> columns;
  for (const InputRules& input : inputs_) columns.push_back(input.columns);
  return columns;
}

/// Acetate's own columns and the computed fields keep their names. Copied columns that clash are
/// renamed.
void AttributePlan::name_columns() {
  columns_ = source_columns(inputs_.size(), mode_ == RowMode::faces);
  std::vector<std::string> reserved = reserved_names(inputs_.size(), mode_ == RowMode::faces);
  for (std::size_t f = 0; f < field_types_.size(); ++f) {
    const std::string& name = expressions_[f].name;
    if (name.empty() || std::ranges::count(reserved, lower_case(name)) > 0) {
      fail(ErrorCode::usage, "--field: the name '{}' is taken; choose another", name);
    }
    reserved.push_back(lower_case(name));
  }
  const std::size_t first_copied = columns_.size();
  std::vector<WantedName> wanted;
  for (std::size_t input = 0; input < inputs_.size(); ++input) {
    for (const std::size_t column : inputs_[input].copied) {
      columns_.push_back(inputs_[input].columns[column]);
      wanted.push_back({inputs_[input].prefix + columns_.back().name, input + 1});
    }
  }
  const std::vector<std::string> names = distinct_names(wanted, reserved);
  for (std::size_t i = 0; i < names.size(); ++i) columns_[first_copied + i].name = names[i];
  for (std::size_t f = 0; f < field_types_.size(); ++f) {
    columns_.push_back({expressions_[f].name, field_types_[f].value_or(ColumnType::real)});
  }
}

void AttributePlan::evaluate(const ResultLayer& result, Computed& computed,
                             const Context& context) const {
  const std::size_t rows = result.rows.size();
  const std::size_t width = computed.attributes.width = expressions_.size();
  computed.attributes.values.resize(rows * width);
  computed.pools.resize((rows + rows_per_task - 1) / rows_per_task);
  const auto columns = visible_columns();
  detail::PerWorker<Evaluator> evaluators;
  detail::parallel_tasks(computed.pools.size(), [&](Index task) {
    context.check();
    const std::size_t first = task * rows_per_task;
    RowScope scope(result, inputs_);
    const auto results = std::span(computed.attributes.values)
                             .subspan(first * width, std::min(rows_per_task, rows - first) * width);
    evaluators.local(expressions_, columns).evaluate(scope, first, results, computed.pools[task]);
  });
}

bool AttributePlan::knows_groups() const {
  return dissolve_ && inputs_.size() == 1 && mode_ == RowMode::combinations && expressions_.empty();
}

std::vector<Index> AttributePlan::groups_of(const Layer& layer) const {
  std::vector<Index> firsts(layer.fids.size());
  std::iota(firsts.begin(), firsts.end(), 0);
  std::vector<std::size_t> keys;
  for (const std::size_t key : dissolve_->keys()) {
    if (key == 0) return firsts;  // The column before the copied ones is the fid.
    keys.push_back(inputs_[0].copied[key - 1]);
  }
  const detail::Lists<Index> groups =
      group_rows(layer.attributes, static_cast<Index>(firsts.size()), keys);
  for (Index group = 0; group < groups.size(); ++group) {
    for (const Index feature : groups[group]) firsts[feature] = groups[group].front();
  }
  return firsts;
}

bool AttributePlan::infers_types() const {
  return std::ranges::any_of(field_types_, std::logical_not());
}

void AttributePlan::survey(const ResultLayer& result, const Context& context) {
  Computed computed;
  evaluate(result, computed, context);
  for (std::size_t f = 0; f < field_types_.size(); ++f)
    surveyed_kinds_[f] |= kinds_in(computed.attributes, f);
}

void AttributePlan::settle_types(ResultLayer& result, Computed& computed) const {
  AttributeRows& attributes = computed.attributes;
  for (std::size_t f = 0; f < field_types_.size(); ++f) {
    if (field_types_[f]) continue;
    const ColumnType type = result.columns[columns_.size() - field_types_.size() + f].type =
        infer_type(kinds_in(attributes, f) | surveyed_kinds_[f]);
    for (std::size_t i = f; i < attributes.values.size(); i += attributes.width) {
      Value& value = attributes.values[i];
      if (type == ColumnType::real && std::holds_alternative<std::int64_t>(value))
        value = *number_in(value);
      if (type == ColumnType::text && !is_null(value) &&
          !std::holds_alternative<std::string_view>(value)) {
        value = attributes.text.keep(std::string_view(to_text(value)));
      }
    }
  }
}

void AttributePlan::apply(ResultLayer& result, const Context& context) const {
  result.columns = columns_;
  const auto computed = std::make_shared<Computed>();
  if (!expressions_.empty()) evaluate(result, *computed, context);
  settle_types(result, *computed);
  if (expressions_.size() > field_types_.size()) keep_rows(result, computed->attributes);

  const auto scratch = std::make_shared<detail::PerWorker<std::vector<CoveringFeatures>>>();
  result.append_values = [this, &result, computed, scratch](Index row, AttributeRows& attributes) {
    std::vector<CoveringFeatures>& covering = scratch->local(inputs_.size());
    for (Index input = 0; input < inputs_.size(); ++input) {
      covering[input].load(result, inputs_[input], row, input);
      attributes.values.push_back(fid_of(result, input, covering[input].representative()));
    }
    if (mode_ == RowMode::faces) {
      for (const CoveringFeatures& features : covering)
        attributes.values.emplace_back(std::ssize(features));
    }
    for (std::size_t input = 0; input < inputs_.size(); ++input) {
      for (const std::size_t column : inputs_[input].copied) {
        attributes.values.push_back(covering[input].value(column, attributes.text));
      }
    }
    for (std::size_t f = 0; f < field_types_.size(); ++f)
      attributes.values.push_back(computed->attributes.row(row)[f]);
  };
  if (dissolve_) dissolve_->apply(result, context);
}

}  // namespace acetate::io
