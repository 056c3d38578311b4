#pragma once

#include "acetate/io/job.hpp"
#include "acetate/io/system/locked_folder.hpp"

namespace acetate::io {

/// The hidden folder in which a job keeps its parts. One run at a time holds it. It goes when the
/// run ends, unless that is cut short with parts finished.
class WorkFolder {
 public:
  explicit WorkFolder(const Job& job);
  WorkFolder(const WorkFolder&) = delete;
  WorkFolder& operator=(const WorkFolder&) = delete;
  ~WorkFolder();

  static std::filesystem::path path_for(const Job& job);

  /// Removes what an earlier run in parts has left for this output, if no run holds it.
  static void clear(const Job& job);

  [[nodiscard]] const std::filesystem::path& path() const { return folder_.path(); }

  /// Returns the folder for the parts of a plan, and removes those of any other.
  const std::filesystem::path& open_plan(const std::string& name);

  void discard() { plan_.clear(); }

 private:
  LockedFolder folder_;
  std::filesystem::path plan_;
};

/// Runs `work`, and makes a failure of the system speak of this work folder.
void with_work_folder_errors(const std::filesystem::path& folder,
                             const std::function<void()>& work);

}  // namespace acetate::io
