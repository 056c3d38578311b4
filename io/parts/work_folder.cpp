#include "acetate/io/parts/work_folder.hpp"

#include "acetate/io/model/locator.hpp"
#include "acetate/io/text/text.hpp"

namespace acetate::io {

namespace fs = std::filesystem;

fs::path WorkFolder::path_for(const Job& job) {
  const Locator output = Locator::parse(job.output);
  const bool is_file = !output.is_postgis();
  const fs::path file = is_file && !output.path.empty()
                            ? fs::weakly_canonical(fs::absolute(output.path))
                            : fs::path();
  if (is_file && job.work_dir.empty()) return LockedFolder::beside(file, ".parts");
  const std::string whole = is_file ? file.string() : without_secrets(job.output) + job.layer;
  return fs::absolute(job.work_dir.empty() ? "." : job.work_dir) /
         fmt::format(".acetate-{:x}.parts", std::hash<std::string>()(whole));
}

WorkFolder::WorkFolder(const Job& job) : folder_(path_for(job), without_secrets(job.output)) {
  folder_.keep(true);
  for (const fs::path& entry : folder_.contents()) {
    if (fs::is_directory(entry)) plan_ = entry;
    if (!fs::is_directory(entry)) fs::remove(entry);
  }
}

WorkFolder::~WorkFolder() {
  std::error_code ignored;
  bool has_parts = false;
  for (fs::directory_iterator entry(plan_, ignored); entry != fs::directory_iterator();
       entry.increment(ignored))
    has_parts |= entry->path().filename() != "plan" && !entry->path().has_extension();
  folder_.keep(has_parts);
}

void WorkFolder::clear(const Job& job) {
  try {
    if (fs::is_directory(path_for(job))) WorkFolder(job).discard();
  } catch (const std::system_error&) {
    return;  // The folder cannot be removed, and does no harm.
  }
}

const fs::path& WorkFolder::open_plan(const std::string& name) {
  plan_ = path() / name;
  for (const fs::path& entry : folder_.contents()) {
    if (entry != plan_ && fs::is_directory(entry)) fs::remove_all(entry);
  }
  fs::create_directory(plan_);
  return plan_;
}

void with_work_folder_errors(const fs::path& folder, const std::function<void()>& work) {
  try {
    work();
  } catch (const std::system_error& error) {
    fail(ErrorCode::output,
         "{}: the parts cannot be kept there ({}); remove it if it is damaged, or name with "
         "--work-dir a folder that has room and that any workers share",
         folder.string(), error.code().message());
  }
}

}  // namespace acetate::io
