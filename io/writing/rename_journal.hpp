#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <vector>

namespace acetate::io {

/// Replaces the files of a dataset by their drafts, as nearly atomically as a file system allows.
///
/// 1. If a rename fails, the renames before it are undone.
/// 2. If the process is killed between two renames, `resume` finishes the rest, unless any of the
///    files has been changed since.
class RenameJournal {
 public:
  /// The drafts are in `scratch`/draft. The rest of `scratch` is for the list of renames and for
  /// the old files.
  RenameJournal(std::filesystem::path scratch, std::filesystem::path folder)
      : scratch_(std::move(scratch)), folder_(std::move(folder)) {}

  /// For each name in order, moves its draft into the folder. A name without a draft is removed
  /// from the folder.
  void run(std::span<const std::string> names);

  void resume();

  /// Whether `scratch` holds what the next run needs to make the dataset whole.
  [[nodiscard]] bool is_unfinished() const;

 private:
  /// The replacement of one file, with `stamp_of` the file before and after. An empty stamp stands
  /// for no file.
  struct Step {
    std::string name;
    std::string before;
    std::string after;
  };

  [[nodiscard]] std::filesystem::path list() const { return scratch_ / "renames"; }
  [[nodiscard]] std::filesystem::path draft(const Step& s) const {
    return scratch_ / "draft" / s.name;
  }
  [[nodiscard]] std::filesystem::path backup(const Step& s) const {
    return scratch_ / "old" / s.name;
  }
  [[nodiscard]] std::filesystem::path place(const Step& s) const { return folder_ / s.name; }

  [[nodiscard]] bool is_done(const Step& step) const;
  [[nodiscard]] bool is_half_done(const Step& step) const;
  [[nodiscard]] bool is_pending(const Step& step) const;
  void take(const Step& step) const;
  void undo(const Step& step) const;
  void take_all() const;

  std::filesystem::path scratch_;
  std::filesystem::path folder_;
  std::vector<Step> steps_;
};

}  // namespace acetate::io
