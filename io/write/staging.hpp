#pragma once

#include <filesystem>
#include <functional>
#include <span>
#include <string>

#include "acetate/io/data/file.hpp"

namespace acetate::io {

/// A hidden folder beside the output, in which its files are drafted.
///
/// 1. Only one run at a time holds the folder of an output; a second is refused.
/// 2. A file reaches the output whole, by renaming, or not at all.
/// 3. What a killed run left is cleared by the next. If it was killed amid renaming several files,
///    the next run first finishes that.
class Staging {
 public:
  explicit Staging(const std::string& output);
  Staging(const Staging&) = delete;
  Staging& operator=(const Staging&) = delete;
  ~Staging();

  /// The output's folder and file name, with any symbolic link followed.
  [[nodiscard]] std::filesystem::path folder() const { return output_.parent_path(); }
  [[nodiscard]] std::string name() const { return output_.filename(); }

  [[nodiscard]] std::filesystem::path draft(const std::string& name) const {
    return root_ / "draft" / name;
  }

  /// Runs `write`, and makes its failures speak of the output rather than of drafts.
  void blame_output(const std::function<void()>& write) const;

  /// Moves every draft to the output's folder. Those of `replaced` that have no draft are removed.
  void commit(std::span<const std::string> replaced);

 private:
  void lock();
  void publish() const;

  std::string shown_;
  std::filesystem::path output_;
  std::filesystem::path root_;
  File lock_;
};

}  // namespace acetate::io
