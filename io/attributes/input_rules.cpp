#include "acetate/io/attributes/input_rules.hpp"

#include <numeric>
#include <set>

#include "acetate/io/model/names.hpp"
#include "acetate/io/text/syntax.hpp"
#include "acetate/io/text/text.hpp"

namespace acetate::io {
namespace {

std::size_t require_input(std::string_view name, std::size_t count, std::string_view option) {
  if (const auto input = find_input(name, count)) return *input;
  fail(ErrorCode::usage, "{}: '{}' is not an input; they are a, b, c... or 1, 2, 3... and there {}",
       option, name, count == 1 ? "is one" : fmt::format("are {}", count));
}

/// Splits "a.pop" into an input and a column name. A name without such a prefix has no input.
std::pair<std::optional<std::size_t>, std::string> split_qualified(const std::string& name,
                                                                   std::size_t inputs) {
  const auto parts = split_once(name, '.');
  const auto input = parts ? find_input(parts->first, inputs) : std::nullopt;
  return {input, unquoted(input ? parts->second : name)};
}

void read_merge(const std::string& text, std::span<const LayerInfo> inputs,
                std::span<InputRules> rules) {
  const auto [target, how] = split_assignment(text, "--merge", "COLUMN=RULE");
  const std::string option = "--merge " + target;
  const auto [chosen, name] = split_qualified(target, inputs.size());
  std::vector<Column> every_column;
  bool applied = false;
  for (std::size_t i = 0; i < inputs.size(); ++i) {
    const std::vector<Column>& columns = inputs[i].columns;
    every_column.insert(every_column.end(), columns.begin(), columns.end());
    if (chosen ? *chosen != i : name != "*" && !find_column(columns, name)) continue;
    applied = true;
    const MergeRule rule(how, columns, option, inputs[i].label());
    if (name != "*") {
      const std::size_t column = require_column(columns, name, option, inputs[i].label());
      rules[i].merges[column] = rule;
      rules[i].columns[column] = rule.result_of(columns[column]);
    } else if (rule.picks_row()) {
      rules[i].representative = rule;
    } else {
      fail(ErrorCode::usage, "{}: only first, last and priority can choose a whole feature",
           option);
    }
  }
  if (!applied) require_column(every_column, name, option, "the input");
}

}  // namespace

std::pair<std::string, std::string> split_assignment(const std::string& text,
                                                     std::string_view option,
                                                     std::string_view form) {
  const auto parts = split_once(text, '=');
  if (!parts || trimmed(parts->first).empty()) {
    fail(ErrorCode::usage, "{} takes {}, not '{}'", option, form, text);
  }
  return *parts;
}

bool is_for_dissolving(const Job& job, const std::string& rule) {
  const std::string target = split_assignment(rule, "--merge", "COLUMN=RULE").first;
  return job.dissolve && !split_qualified(target, job.inputs.size()).first;
}

std::vector<InputRules> read_input_rules(const Job& job, RowMode mode,
                                         std::span<const LayerInfo> inputs) {
  std::vector<InputRules> rules(inputs.size());
  for (std::size_t i = 0; i < inputs.size(); ++i) {
    if (i > 0 && uses_masks(job.operation)) continue;  // A row names none of a mask's features.
    rules[i].columns = inputs[i].columns;
    rules[i].merges.resize(inputs[i].columns.size());
    if (job.tool == Tool::polygonize) continue;  // No single line represents a face.
    rules[i].copied.resize(inputs[i].columns.size());
    std::iota(rules[i].copied.begin(), rules[i].copied.end(), std::size_t{0});
  }
  std::set<std::size_t> chosen;
  for (const std::string& text : job.columns) {
    const auto [name, list] = split_assignment(text, "--columns", "INPUT=COLUMN,COLUMN...");
    const std::size_t input = require_input(name, inputs.size(), "--columns");
    if (chosen.insert(input).second) rules[input].copied.clear();
    for (const std::string& column : split_names(list)) {
      if (input > 0 && uses_masks(job.operation)) {
        fail(ErrorCode::usage, "--columns: {} copies only the first input's",
             acetate::name(job.operation));
      }
      rules[input].copied.push_back(
          require_column(inputs[input].columns, column, "--columns", inputs[input].label()));
    }
  }
  for (const std::string& text : job.prefixes) {
    const auto [name, prefix] = split_assignment(text, "--prefix", "INPUT=TEXT");
    rules[require_input(name, inputs.size(), "--prefix")].prefix = prefix;
  }
  for (const std::string& text : job.merges) {
    if (is_for_dissolving(job, text)) continue;
    if (mode != RowMode::faces) {
      fail(ErrorCode::usage, "--merge {}: a row has one feature of each input; add --rows faces{}",
           text,
           job.dissolve ? ", or to merge on dissolving, name the column without its input" : "");
    }
    read_merge(text, inputs.first(uses_masks(job.operation) ? 1 : inputs.size()), rules);
  }
  return rules;
}

void CoveringFeatures::load(const ResultLayer& result, const InputRules& rules, Index row,
                            Index input) {
  rules_ = &rules;
  layer_ = &result.overlay.layers[input];
  const std::span<const Index> features = result.sources(row, input);
  features_.assign(features.begin(), features.end());
  if (features_.size() > 1) {
    // The line or point itself represents its row, in preference to a polygon round it.
    const auto is_around = [&](Index f) {
      const auto entry = &*std::ranges::lower_bound(features, f) - result.rows.sources.items.data();
      return !result.rows.incidences.empty() &&
             result.rows.incidences[static_cast<std::size_t>(entry)] != detail::Incidence::own;
    };
    std::ranges::stable_sort(
        features_, {}, [&](Index f) { return std::pair(is_around(f), result.fid(input, f)); });
  }
  rows_.clear();
  for (const Index feature : features_) rows_.push_back(result.attributes(input, feature));
  representative_ = rules.representative && !rows_.empty() ? rules.representative->pick(rows_) : 0;
}

Value CoveringFeatures::value(std::size_t column, TextPool& pool) const {
  if (rows_.empty()) return Null();
  const std::optional<MergeRule>& rule = rules_->merges[column];
  return rule ? rule->apply(rows_, column, layer_->columns[column].type, pool)
              : rows_[representative_][column];
}

}  // namespace acetate::io
