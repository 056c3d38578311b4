#include "acetate/io/reading/reprojection.hpp"

#include <proj.h>

#include <memory>

namespace acetate::io {

bool is_ballpark(const Crs& from, const Crs& to, XY point) {
  const std::unique_ptr<PJ_CONTEXT, decltype(&proj_context_destroy)> context(proj_context_create(),
                                                                             proj_context_destroy);
  proj_log_level(context.get(), PJ_LOG_NONE);
  using Object = std::unique_ptr<PJ, decltype(&proj_destroy)>;
  const Object choices(
      proj_create_crs_to_crs(context.get(), from.wkt.c_str(), to.wkt.c_str(), nullptr),
      proj_destroy);
  const Object east_first(
      choices ? proj_normalize_for_visualization(context.get(), choices.get()) : nullptr,
      proj_destroy);
  if (!east_first) return false;
  proj_trans(east_first.get(), PJ_FWD, proj_coord(point.x, point.y, 0, HUGE_VAL));
  const Object used(proj_trans_get_last_used_operation(east_first.get()), proj_destroy);
  // Putting longitude first makes a new operation, which says what it is only in its name.
  const char* name = used ? proj_get_name(used.get()) : nullptr;
  return name != nullptr && std::string_view(name).find("Ballpark geo") != std::string_view::npos;
}

}  // namespace acetate::io
