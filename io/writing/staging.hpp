#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <span>
#include <string>

#include "acetate/io/system/locked_folder.hpp"

namespace acetate::io {

class RenameJournal;

/// A hidden folder beside the output, in which the output's files are drafted.
///
/// 1. Only one run at a time holds the folder of an output; a second run is refused.
/// 2. A file reaches the output whole, by renaming, or not at all.
/// 3. The next run clears what a killed run left. If that run was killed while renaming several
///    files, and no file has been changed since, the next run first finishes the renames.
class Staging {
 public:
  /// Whether the output is a file or, like a File Geodatabase, a folder.
  enum class Kind { file, folder };

  explicit Staging(const std::string& output, Kind kind = Kind::file);

  /// The output's path, folder and file name, with any symbolic link followed.
  [[nodiscard]] const std::filesystem::path& output() const { return output_; }
  [[nodiscard]] std::filesystem::path folder() const { return output_.parent_path(); }
  [[nodiscard]] std::string name() const { return output_.filename(); }

  [[nodiscard]] std::filesystem::path draft(const std::string& name) const {
    return scratch_->path() / "draft" / name;
  }
  [[nodiscard]] std::filesystem::path draft() const { return draft(name()); }

  /// A place for a file that `commit` leaves alone.
  [[nodiscard]] std::filesystem::path scratch(const std::string& name) const {
    return scratch_->path() / name;
  }

  /// Throws if the output's folder has something of this name.
  void refuse_existing(const std::string& name) const;

  /// Runs `write`, and rewords its errors to name the output instead of the drafts.
  void with_output_errors(const std::function<void()>& write) const;

  /// Moves every draft to the output's folder, and removes the files in `stale` that have no draft.
  /// Throws if a draft would replace a file, unless `may_replace` is set.
  void commit(bool may_replace, std::span<const std::string> stale = {});

 private:
  void publish(const std::function<void(RenameJournal&)>& work);

  std::string shown_;
  Kind kind_;
  std::filesystem::path output_;
  std::optional<LockedFolder> scratch_;
};

}  // namespace acetate::io
