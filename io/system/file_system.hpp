#pragma once

// The calls beyond <filesystem> that are needed to replace files safely. Failures throw
// `std::system_error`.

#include <filesystem>
#include <string>
#include <vector>

namespace acetate::io {

/// The paths in a folder, or none if there is no such folder.
std::vector<std::filesystem::path> entries_of(const std::filesystem::path& folder);

/// Whether anything has this name, even a broken symbolic link.
bool name_exists(const std::filesystem::path& path);

/// Returns the file's size and modification time as text, by which a change can be detected. The
/// text is empty if there is no such file.
std::string stamp_of(const std::filesystem::path& path);

/// Waits until a file, or a folder with all that it holds, is on the disk.
void sync_contents(const std::filesystem::path& path);

/// Waits until a folder's directory entries are on the disk, if the file system supports that.
void sync_names(const std::filesystem::path& folder);

/// Renames, but fails with `std::errc::file_exists` rather than replace anything.
void rename_to_free_name(const std::filesystem::path& from, const std::filesystem::path& to);

/// Swaps two files or folders in one step. Returns false if the file system cannot.
bool exchange(const std::filesystem::path& a, const std::filesystem::path& b);

/// Gives `to` the owner, group and permissions of `from`, as far as the system allows.
void copy_access(const std::filesystem::path& from, const std::filesystem::path& to);

}  // namespace acetate::io
