#include "acetate/io/system/file_system.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cstdio>

#include "acetate/io/system/file.hpp"

namespace acetate::io {

namespace fs = std::filesystem;

namespace {

/// Returns false if the file system or the kernel does not know the flag.
bool rename_with(unsigned flag, const fs::path& from, const fs::path& to) {
  if (renameat2(AT_FDCWD, from.c_str(), AT_FDCWD, to.c_str(), flag) == 0) return true;
  if (errno == EINVAL || errno == ENOSYS || errno == EOPNOTSUPP) return false;
  throw std::system_error(errno, std::generic_category());
}

}  // namespace

std::vector<fs::path> entries_of(const fs::path& folder) {
  if (!fs::is_directory(folder)) return {};
  return {fs::directory_iterator(folder), fs::directory_iterator()};
}

bool name_exists(const fs::path& path) { return fs::exists(fs::symlink_status(path)); }

std::string stamp_of(const fs::path& path) {
  struct stat status{};
  if (lstat(path.c_str(), &status) != 0) return {};
  return std::to_string(status.st_size) + ' ' + std::to_string(status.st_mtim.tv_sec) + '.' +
         std::to_string(status.st_mtim.tv_nsec);
}

void sync_contents(const fs::path& path) {
  if (!fs::is_directory(path)) return File(path, File::Mode::read).sync();
  for (const fs::path& entry : entries_of(path)) sync_contents(entry);
  sync_names(path);
}

void sync_names(const fs::path& folder) {
  // Some file systems cannot sync a folder, and a folder may be writable but not readable.
  const int descriptor = open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (descriptor < 0) return;
  const int failure = fsync(descriptor) == 0 ? 0 : errno;
  close(descriptor);
  if (failure == EIO || failure == ENOSPC)
    throw std::system_error(failure, std::generic_category());
}

void rename_to_free_name(const fs::path& from, const fs::path& to) {
  if (rename_with(RENAME_NOREPLACE, from, to)) return;
  if (name_exists(to)) throw std::system_error(std::make_error_code(std::errc::file_exists));
  fs::rename(from, to);
}

bool exchange(const fs::path& a, const fs::path& b) { return rename_with(RENAME_EXCHANGE, a, b); }

void copy_access(const fs::path& from, const fs::path& to) {
  struct stat status{};
  if (stat(from.c_str(), &status) != 0) return;
  // Only root may give a file away, but any member of a group may give it to that group.
  for (const uid_t owner : {status.st_uid, static_cast<uid_t>(-1)}) {
    if (chown(to.c_str(), owner, status.st_gid) == 0) break;
  }
  std::error_code unsupported;
  fs::permissions(to, static_cast<fs::perms>(status.st_mode) & fs::perms::mask, unsupported);
}

}  // namespace acetate::io
