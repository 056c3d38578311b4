#include "acetate/io/write/staging.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>

#include "acetate/io/data/text.hpp"

namespace acetate::io {

namespace fs = std::filesystem;

namespace {

std::vector<fs::path> entries_of(const fs::path& folder) {
  return {fs::directory_iterator(folder), fs::directory_iterator()};
}

}  // namespace

Staging::Staging(const std::string& output) : shown_(output) {
  blame_output([&] {
    output_ = fs::weakly_canonical(fs::absolute(output));
    if (!fs::is_directory(folder())) {
      fail(ErrorCode::output, "{}: its folder does not exist; create it first", shown_);
    }
    if (fs::is_directory(output_)) fail(ErrorCode::output, "{}: is a folder; name a file", shown_);
    // GDAL would take a folder with ".xlsx" or ".zip" in its name for an archive.
    std::string hidden = name();
    std::ranges::replace(hidden, '.', '-');
    root_ = folder() / ("." + hidden + ".acetate");
    lock();
    if (fs::exists(root_ / "ready")) publish();
    for (const fs::path& litter : entries_of(root_)) fs::remove_all(litter);
    fs::create_directory(root_ / "draft");
  });
}

Staging::~Staging() {
  std::error_code ignored;
  if (!fs::exists(root_ / "ready", ignored)) fs::remove_all(root_, ignored);
}

void Staging::lock() {
  fs::create_directory(root_);
  lock_ = File(root_, O_RDONLY | O_DIRECTORY | O_NOFOLLOW);
  // The run that held it may have removed the folder just before we got the lock.
  struct stat status{};
  if (flock(lock_.descriptor(), LOCK_EX | LOCK_NB) != 0 ||
      fstat(lock_.descriptor(), &status) != 0 || status.st_nlink == 0) {
    fail(ErrorCode::output, "{}: another run is writing it; wait for that one to end", shown_);
  }
}

void Staging::blame_output(const std::function<void()>& write) const {
  try {
    write();
  } catch (const std::system_error& error) {
    fail(ErrorCode::output, "{}: cannot be written ({}); check the folder's rights and free space",
         shown_, error.code().message());
  } catch (const Error& error) {
    std::string message = error.what();
    const std::string drafts = draft("").string();
    const std::string shown_folder = fs::path(shown_).remove_filename().string();
    for (std::size_t at = 0;
         !root_.empty() && (at = message.find(drafts, at)) != std::string::npos;) {
      message.replace(at, drafts.size(), shown_folder);
    }
    throw Error(error.code(), message);
  }
}

void Staging::commit(std::span<const std::string> replaced) {
  blame_output([&] {
    fs::create_directory(root_ / "stale");
    for (const std::string& name : replaced) {
      if (!fs::exists(draft(name))) File(root_ / "stale" / name, O_WRONLY | O_CREAT).close();
    }
    for (const fs::path& file : entries_of(root_ / "draft")) {
      const fs::file_status old = fs::status(folder() / file.filename());
      if (fs::is_regular_file(old)) fs::permissions(file, old.permissions());
      File(file, O_RDONLY).sync();
    }
    fs::rename(root_ / "draft", root_ / "ready");
    publish();
  });
}

/// Safe to repeat. The main file goes last.
void Staging::publish() const {
  for (const fs::path& marker : entries_of(root_ / "stale"))
    fs::remove(folder() / marker.filename());
  for (const fs::path& file : entries_of(root_ / "ready")) {
    if (file.filename() != name()) fs::rename(file, folder() / file.filename());
  }
  if (fs::exists(root_ / "ready" / name())) fs::rename(root_ / "ready" / name(), output_);
  fs::remove(root_ / "ready");
}

}  // namespace acetate::io
