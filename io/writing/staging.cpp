#include "acetate/io/writing/staging.hpp"

#include "acetate/io/system/file_system.hpp"
#include "acetate/io/text/text.hpp"
#include "acetate/io/writing/rename_journal.hpp"

namespace acetate::io {

namespace fs = std::filesystem;

Staging::Staging(const std::string& output, Kind kind) : shown_(output), kind_(kind) {
  with_output_errors([&] {
    output_ = fs::weakly_canonical(fs::absolute(output));
    // `weakly_canonical` does not follow a link to a file that does not exist yet.
    if (fs::is_symlink(output_))
      output_ = fs::weakly_canonical(folder() / fs::read_symlink(output_));
    if (!fs::is_directory(folder())) {
      fail(ErrorCode::output, "{}: its folder does not exist; create it first", shown_);
    }
    if (fs::exists(output_) && fs::is_directory(output_) != (kind == Kind::folder)) {
      fail(ErrorCode::output, "{}: {}", shown_,
           kind == Kind::file ? "is a folder; name a file"
                              : "is a file, and this format is a folder; choose another name");
    }
    scratch_.emplace(LockedFolder::beside(output_, ".acetate"), shown_);
    publish([](RenameJournal& interrupted) { interrupted.resume(); });
    for (const fs::path& leftover : scratch_->contents()) fs::remove_all(leftover);
    fs::create_directory(draft(""));
  });
}

void Staging::refuse_existing(const std::string& name) const {
  if (!name_exists(folder() / name)) return;
  fail(ErrorCode::output, "{}: already exists; add --overwrite to replace it",
       (fs::path(shown_).parent_path() / name).string());
}

void Staging::with_output_errors(const std::function<void()>& write) const {
  try {
    write();
  } catch (const std::system_error& error) {
    fail(ErrorCode::output, "{}: cannot be written ({}); check the folder's rights and free space",
         shown_, error.code().message());
  } catch (const Error& error) {
    if (!scratch_) throw;
    std::string message = error.what();
    const std::string drafts = draft("").string();
    const std::string shown_folder = fs::path(shown_).remove_filename().string();
    for (std::size_t at = 0; (at = message.find(drafts, at)) != std::string::npos;)
      message.replace(at, drafts.size(), shown_folder);
    throw Error(error.code(), message);
  }
}

void Staging::commit(bool may_replace, std::span<const std::string> stale) {
  with_output_errors([&] {
    if (!fs::exists(draft())) {
      fail(ErrorCode::output, "{}: GDAL wrote no such file for this result; write a GeoPackage",
           shown_);
    }
    std::vector<std::string> names;
    for (const std::string& old : stale) {
      if (!name_exists(draft(old)) && !fs::is_directory(folder() / old)) names.push_back(old);
    }
    for (const fs::path& file : entries_of(draft(""))) {
      const std::string own = file.filename();
      if (!may_replace) refuse_existing(own);
      if (fs::is_directory(folder() / own) && (own != name() || kind_ == Kind::file)) {
        fail(ErrorCode::output, "{}: the folder '{}' is in the way; choose another output", shown_,
             own);
      }
      sync_contents(file);
      copy_access(folder() / own, file);
      if (own != name()) names.push_back(own);
    }
    // The main file goes last, so a program that waits for it finds the other files in place.
    names.push_back(name());
    publish([&](RenameJournal& renames) { renames.run(names); });
  });
}

/// While files are being renamed, the scratch folder may hold the only copy of an old file, so the
/// folder is kept if the renames are cut short.
void Staging::publish(const std::function<void(RenameJournal&)>& work) {
  RenameJournal renames(scratch_->path(), folder());
  scratch_->keep(true);
  try {
    work(renames);
  } catch (...) {
    scratch_->keep(renames.is_unfinished());
    throw;
  }
  scratch_->keep(false);
}

}  // namespace acetate::io
