#include "acetate/io/data/file.hpp"

#include <fcntl.h>
#include <unistd.h>

namespace acetate::io {
namespace {

template <class Result>
Result checked(Result result) {
  if (result < 0) throw std::system_error(errno, std::generic_category());
  return result;
}

}  // namespace

File::File(const std::filesystem::path& path, int flags)
    : descriptor_(checked(::open(path.c_str(), flags | O_CLOEXEC, 0666))) {}

File::~File() {
  if (descriptor_ >= 0) ::close(descriptor_);
}

File File::create(const std::filesystem::path& path) {
  return {path, O_WRONLY | O_CREAT | O_TRUNC};
}

void File::write(std::string_view bytes) const {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
    if (written >= 0 || errno != EINTR)
      bytes.remove_prefix(static_cast<std::size_t>(checked(written)));
  }
}

void File::sync() const { checked(::fsync(descriptor_)); }

void File::close() { checked(::close(std::exchange(descriptor_, -1))); }

}  // namespace acetate::io
