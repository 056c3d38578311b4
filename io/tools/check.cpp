// The tool `check` gives a row for each overlap, enclosed gap and invalid feature of one layer of
// polygons.

#include "acetate/detail/overlay/faults.hpp"
#include "acetate/io/tools/algorithm.hpp"

namespace acetate::io {

namespace {

class Check : public Algorithm {
 public:
  Check() {
    takes_only_polygons = reports_invalid_features = true;
    has_history = false;
  }

  void configure(detail::OverlayOptions& options) const override {
    options.operation = Operation::union_;
    options.measured = true;
  }

  void select_rows(Part& part, Reporter& reporter) override {
    detail::Faults faults = find_faults(part.overlay, reporter.monitor);
    ResultLayer& result =
        part.results.emplace_back(ResultLayer{part.overlay, std::move(faults.rows)});
    result.columns = {{"kind"},
                      {"fids"},
                      {"area", ColumnType::real},
                      {"x", ColumnType::real},
                      {"y", ColumnType::real}};
    AttributeRows attributes{result.columns.size()};
    for (Index row = 0; row < result.rows.size(); ++row) {
      const std::string_view kind = detail::Faults::names.at(faults.kinds[row]);
      Summary::Fault& fault = reporter.summary.faults.emplace_back(Summary::Fault{
          std::string(kind), {}, part.overlay.size(result.rows, row), faults.places[row]});
      for (const Index feature : result.rows.sources[row])
        fault.fids.push_back(result.fid(0, feature));
      attributes.values.insert(attributes.values.end(),
                               {kind, result.fid_list(row, 0, attributes.text), fault.area,
                                fault.place.x, fault.place.y});
    }
    result.set_values(std::move(attributes));
  }
};

}  // namespace

std::unique_ptr<Algorithm> open_check(const Job& /*job*/, Inputs /*inputs*/) {
  return std::make_unique<Check>();
}

}  // namespace acetate::io
