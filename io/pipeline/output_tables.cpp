#include "acetate/io/pipeline/output_tables.hpp"

#include "acetate/io/history/tables.hpp"
#include "acetate/io/model/further_layers.hpp"

namespace acetate::io {

OutputTables::OutputTables(Plan& plan, Parts& parts, const Context& context)
    : plan_(plan), parts_(parts), context_(context) {
  if (parts.size() > 1 && plan.algorithm->infers_types()) {
    for (std::size_t n = 0; n < parts.size(); ++n) plan.algorithm->survey(*parts.load(n), context);
  }
  part(0);
}

std::shared_ptr<const Part> OutputTables::part(std::size_t number) {
  if (loaded_ && loaded_number_ == number) return loaded_;
  loaded_.reset();
  loaded_ = parts_.load(loaded_number_ = number);
  loaded_->overlay.crs = plan_.crs;
  plan_.algorithm->add_attributes(*loaded_, context_);
  if (number == 0) next_id_ = 1;
  for (ResultLayer& result : loaded_->results)
    result.first_id = std::exchange(next_id_, next_id_ + result.rows.size());
  return loaded_;
}

/// Returns a table that has the columns of the first part, and a chunk of rows from each part.
Table OutputTables::over_all_parts(const std::function<Table(const Part&)>& table_of) {
  Table table = table_of(*part(0));
  table.fill = nullptr;
  table.chunk_count = parts_.size();
  table.chunk = [this, table_of](std::size_t number) { return table_of(*part(number)); };
  return table;
}

std::vector<Table> OutputTables::make(const Target& target) {
  std::vector<Table> tables = {over_all_parts([this, name = target.layer](const Part& p) {
    return plan_.algorithm->main_table(name, p.results.front());
  })};
  std::vector<std::string> suffixes;
  const auto name_with = [&](int kind) {
    return target.layer +
           suffixes.emplace_back(further_layer_suffixes.at(static_cast<std::size_t>(kind)));
  };
  for (std::size_t r = 1; r < part(0)->results.size(); ++r) {
    tables.push_back(
        over_all_parts([r, name = name_with(part(0)->results[r].rows.dimension)](const Part& p) {
          return layer_table(name, p.results[r]);
        }));
  }
  if (part(0)->borders)
    tables.push_back(over_all_parts([name = name_with(2)](const Part& p) {
      return layer_table(name, *p.borders, "border_id");
    }));
  if (plan_.job.history && plan_.algorithm->has_history)
    tables.push_back(over_all_parts(
        [name = target.history()](const Part& p) { return history_table(name, p.results); }));
  tables.push_back(
      inputs_table(target.inputs(), plan_.inputs, plan_.digests, plan_.crs, plan_.job, suffixes));
  return tables;
}

}  // namespace acetate::io
