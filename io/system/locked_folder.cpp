// Gives one process the use of a folder, by an advisory lock on a file within it. The system drops
// the lock when a process dies, so a crash never blocks the next run. The holder deletes the lock
// file when it is done, so a process that gets the lock checks that the locked file still has its
// name, and otherwise tries again.

#include "acetate/io/system/locked_folder.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>

#include <algorithm>
#include <mutex>
#include <random>
#include <set>

#include "acetate/engine/error.hpp"
#include "acetate/io/system/file_system.hpp"

namespace acetate::io {

namespace fs = std::filesystem;

namespace {

constexpr const char* lock_name = "lock";

std::mutex held_mutex;
std::set<LockedFolder*> held;

enum class Locking { done, held_by_another, unsupported };

Locking try_lock(const File& file) {
  if (flock(file.descriptor(), LOCK_EX | LOCK_NB) == 0) return Locking::done;
  if (errno == EWOULDBLOCK) return Locking::held_by_another;
  struct flock whole{};
  whole.l_type = F_WRLCK;
  if (fcntl(file.descriptor(), F_OFD_SETLK, &whole) == 0) return Locking::done;
  return errno == EAGAIN || errno == EACCES ? Locking::held_by_another : Locking::unsupported;
}

bool still_has_name(const File& file, const fs::path& path) {
  struct stat open{};
  struct stat named{};
  return fstat(file.descriptor(), &open) == 0 && stat(path.c_str(), &named) == 0 &&
         open.st_ino == named.st_ino;
}

}  // namespace

LockedFolder::LockedFolder(fs::path path, const std::string& output) : path_(std::move(path)) {
  if (!lock(output)) {
    const std::string shared = path_.string();
    do {
      path_ = shared + '-' + std::to_string(std::random_device()());
    } while (!fs::create_directory(path_));
  }
  const std::scoped_lock guard(held_mutex);
  held.insert(this);
}

LockedFolder::~LockedFolder() {
  const std::scoped_lock guard(held_mutex);
  held.erase(this);
  if (!is_kept_) remove();
}

fs::path LockedFolder::beside(const fs::path& file, const char* extension) {
  // GDAL would take a folder with ".xlsx" or ".zip" in its name for an archive.
  std::string name = file.filename().string();
  std::ranges::replace(name, '.', '-');
  return file.parent_path() / ('.' + name + extension);
}

void LockedFolder::remove_all_now() {
  const std::scoped_lock guard(held_mutex);
  for (LockedFolder* folder : held) {
    if (!folder->is_kept_) folder->remove();
  }
}

std::vector<fs::path> LockedFolder::contents() const {
  std::vector<fs::path> entries = entries_of(path_);
  std::erase(entries, path_ / lock_name);
  return entries;
}

/// Returns false if nothing can tell whether another run holds the folder.
bool LockedFolder::lock(const std::string& output) {
  for (;;) {
    if (fs::is_symlink(path_)) return false;
    fs::create_directory(path_);
    try {
      lock_ = File(path_ / lock_name, File::Mode::lock);
    } catch (const std::system_error& error) {
      if (error.code() == std::errc::no_such_file_or_directory) continue;
      if (error.code() == std::errc::permission_denied) return false;
      throw;
    }
    const Locking locking = try_lock(lock_);
    if (locking == Locking::held_by_another) {
      throw Error(ErrorCode::output,
                  output + ": another run is writing it; wait for that one to end");
    }
    if (locking == Locking::unsupported) {
      if (contents().empty()) remove();
      return false;
    }
    // The previous holder may have removed the folder just before we got the lock.
    if (still_has_name(lock_, path_ / lock_name)) return true;
  }
}

/// The lock file is removed last, since the next run may start to fill the folder as soon as the
/// lock file is gone.
void LockedFolder::remove() noexcept {
  try {
    for (const fs::path& entry : contents()) fs::remove_all(entry);
    fs::remove(path_ / lock_name);
    lock_ = File();
    fs::remove(path_);
  } catch (const std::exception&) {
    return;  // The next run clears what is left.
  }
}

}  // namespace acetate::io
