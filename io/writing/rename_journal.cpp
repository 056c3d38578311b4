// A dataset such as a shapefile is several files, and no file system renames several files in one
// step. So this uses write-ahead logging: the steps are first listed in a journal on disk, and each
// old file is kept until all steps are done. The cost is one more synced file, and no data is
// copied. The journal has the size and time of every file before and after its step, which tell a
// later run how far this run came, and whether anyone has touched the dataset since.

#include "acetate/io/writing/rename_journal.hpp"

#include <algorithm>
#include <fstream>
#include <ranges>

#include "acetate/io/system/file.hpp"
#include "acetate/io/system/file_system.hpp"

namespace acetate::io {

namespace fs = std::filesystem;

void RenameJournal::run(std::span<const std::string> names) {
  std::string text;
  for (const std::string& name : names) {
    const Step step{name, stamp_of(folder_ / name), stamp_of(scratch_ / "draft" / name)};
    if (step.before.empty() && step.after.empty()) continue;
    steps_.push_back(step);
    text += step.name + '\0' + step.before + '\0' + step.after + '\0';
  }
  fs::create_directory(scratch_ / "old");
  // A lone file is replaced in one step, and needs no list.
  if (steps_.size() > 1 || fs::is_directory(draft(steps_.at(0)))) {
    File file = File::create(scratch_ / "listing");
    file.write(text);
    file.sync();
    file.close();
    fs::rename(scratch_ / "listing", list());
    sync_names(scratch_);
  }
  take_all();
}

void RenameJournal::resume() {
  std::ifstream file(list(), std::ios::binary);
  for (Step step; getline(file, step.name, '\0') && getline(file, step.before, '\0') &&
                  getline(file, step.after, '\0');)
    steps_.push_back(step);
  const bool was_begun = std::ranges::any_of(
      steps_, [&](const Step& step) { return is_done(step) || is_half_done(step); });
  const bool is_untouched = std::ranges::all_of(steps_, [&](const Step& step) {
    return fs::path(step.name).filename() == step.name && (is_done(step) || is_pending(step));
  });
  if (was_begun && is_untouched) take_all();
  fs::remove(list());
}

bool RenameJournal::is_unfinished() const { return name_exists(list()); }

bool RenameJournal::is_done(const Step& step) const {
  return stamp_of(place(step)) == step.after &&
         (step.after.empty() || stamp_of(draft(step)) != step.after);
}

/// Whether the old file has been moved away, and the new file is not yet in its place.
bool RenameJournal::is_half_done(const Step& step) const {
  return !name_exists(place(step)) && name_exists(backup(step));
}

bool RenameJournal::is_pending(const Step& step) const {
  return stamp_of(draft(step)) == step.after &&
         (stamp_of(place(step)) == step.before || is_half_done(step));
}

void RenameJournal::take(const Step& step) const {
  if (step.after.empty()) return fs::rename(place(step), backup(step));
  if (!name_exists(place(step))) return rename_to_free_name(draft(step), place(step));
  if (fs::is_directory(draft(step)) && exchange(draft(step), place(step))) return;
  // A hard link keeps a backup of the old file without ever leaving the file's name unused.
  std::error_code no_link;
  fs::create_hard_link(place(step), backup(step), no_link);
  if (no_link && is_unfinished()) fs::rename(place(step), backup(step));
  fs::rename(draft(step), place(step));
}

void RenameJournal::undo(const Step& step) const {
  if (!is_done(step) && !is_half_done(step)) return;
  if (step.before.empty()) {
    fs::rename(place(step), draft(step));
  } else if (name_exists(backup(step))) {
    if (fs::is_directory(place(step))) fs::rename(place(step), draft(step));
    fs::rename(backup(step), place(step));
  } else if (fs::is_directory(draft(step))) {
    exchange(draft(step), place(step));
  }
}

void RenameJournal::take_all() const {
  try {
    for (const Step& step : steps_) {
      if (!is_done(step)) take(step);
    }
    sync_names(folder_);
  } catch (const std::system_error&) {
    for (const Step& step : std::views::reverse(steps_)) undo(step);
    fs::remove(list());
    throw;
  }
  fs::remove(list());
}

}  // namespace acetate::io
