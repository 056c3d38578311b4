#include "acetate/io/view.hpp"

#include "acetate/io/formats/registry.hpp"
#include "acetate/io/history/origins.hpp"
#include "acetate/io/model/locator.hpp"
#include "acetate/io/model/reporter.hpp"
#include "acetate/io/text/text.hpp"
#include "acetate/io/view/drawing.hpp"
#include "acetate/io/writing/staging.hpp"

namespace acetate {

Summary draw(const View& view, const Monitor& monitor) {
  using namespace io;
  const std::string extension = lower_case(std::filesystem::path(view.output).extension().string());
  if (extension != ".html" && extension != ".htm" && extension != ".svg")
    fail(ErrorCode::usage, "{}: a view is an .html page or an .svg picture", view.output);
  Staging staging(view.output);
  if (!view.overwrite) staging.refuse_existing(staging.name());

  Reporter reporter(monitor);
  reporter.start("view");
  const auto reader = open_input(view.input, {}, monitor);
  const Drawing drawing(reader->read({reader->info().crs}, monitor), view.colour);
  const Layer& layer = drawing.layer;
  for (const std::string& notice : layer.notices) reporter.notify(notice);
  const Explanation history = whole_history(Locator::parse(view.input));
  if (history.faces.size() > layer.fids.size())
    reporter.notify(layer.label() +
                    ": the result has further layers, of lines or points, which are not shown; "
                    "view each by its name");
  const std::string text = extension == ".svg" ? svg_picture(drawing) : html_page(drawing, history);
  staging.with_output_errors([&] { File::create(staging.draft()).write(text); });
  monitor.report("commit", 0);
  staging.commit(view.overwrite);
  reporter.summary.inputs = {
      {layer.source, layer.name, layer.crs.label(), layer.fids.size(), layer.shapes.point_count()}};
  reporter.summary.output = view.output;
  reporter.summary.layer = layer.name;
  reporter.summary.rows = layer.fids.size();
  return std::move(reporter).finish();
}

}  // namespace acetate
