#pragma once

#include "acetate/io/job.hpp"
#include "acetate/io/system/locked_folder.hpp"

namespace acetate::io {

/// The hidden folder in which a job keeps its parts. One run at a time holds the folder. It is
/// removed when the run ends, unless the run is cut short with some parts finished.
class WorkFolder {
 public:
  explicit WorkFolder(const Job& job);
  WorkFolder(const WorkFolder&) = delete;
  WorkFolder& operator=(const WorkFolder&) = delete;
  ~WorkFolder();

  static std::filesystem::path path_for(const Job& job);

  /// Removes the folder that an earlier run in parts has left for this output.
  static void clear(const Job& job);

  [[nodiscard]] const std::filesystem::path& path() const { return folder_.path(); }

  /// Returns the subfolder for the parts of a plan, and removes the subfolders of all other plans.
  const std::filesystem::path& open_plan(const std::string& name);

  void discard() { plan_.clear(); }

 private:
  LockedFolder folder_;
  std::filesystem::path plan_;
};

/// Runs `work`, and turns a `std::system_error` into an error that names the work folder.
void with_work_folder_errors(const std::filesystem::path& folder,
                             const std::function<void()>& work);

}  // namespace acetate::io
