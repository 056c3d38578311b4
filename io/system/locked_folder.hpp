#pragma once

#include <atomic>
#include <filesystem>
#include <string>
#include <vector>

#include "acetate/io/system/file.hpp"

namespace acetate::io {

/// A scratch folder that one run at a time holds, and that is removed when the run ends.
///
/// 1. The folder may hold files that a killed run left there.
/// 2. If the folder cannot be locked, because the file system has no locks or another user left it,
///    the run gets a uniquely named folder beside it. Two runs never share a folder.
class LockedFolder {
 public:
  /// Throws `ErrorCode::output`, naming `output`, if another run holds the folder.
  LockedFolder(std::filesystem::path path, const std::string& output);
  LockedFolder(const LockedFolder&) = delete;
  LockedFolder& operator=(const LockedFolder&) = delete;
  ~LockedFolder();

  /// A hidden name beside `file`, such as ".out-gpkg.parts" for "out.gpkg" and ".parts".
  static std::filesystem::path beside(const std::filesystem::path& file, const char* extension);

  /// Removes every folder that is not kept, for a process that will exit without unwinding.
  static void remove_all_now();

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

  /// The entries of the folder, except its lock file.
  [[nodiscard]] std::vector<std::filesystem::path> contents() const;

  /// Whether to leave the folder for the next run.
  void keep(bool is_kept) { is_kept_ = is_kept; }

 private:
  bool lock(const std::string& output);
  void remove() noexcept;

  std::filesystem::path path_;
  File lock_;
  std::atomic<bool> is_kept_ = false;
};

}  // namespace acetate::io
