#include "acetate/io/system/file.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <array>

namespace acetate::io {
namespace {

constexpr std::array flags_of_mode = {O_RDONLY, O_RDWR, O_WRONLY | O_CREAT | O_TRUNC,
                                      O_WRONLY | O_CREAT | O_EXCL, O_RDWR | O_CREAT | O_NOFOLLOW};

template <class Result>
Result checked(Result result) {
  if (result < 0) throw std::system_error(errno, std::generic_category());
  return result;
}

}  // namespace

File::File(const std::filesystem::path& path, Mode mode)
    : descriptor_(checked(::open(
          path.c_str(), flags_of_mode.at(static_cast<std::size_t>(mode)) | O_CLOEXEC, 0666))) {}

File::~File() {
  if (descriptor_ >= 0) ::close(descriptor_);
}

std::string File::read_at(std::size_t offset, std::size_t count) const {
  std::string bytes(count, 0);
  bytes.resize(static_cast<std::size_t>(
      checked(::pread(descriptor_, bytes.data(), count, static_cast<off_t>(offset)))));
  return bytes;
}

void File::write(std::string_view bytes) {
  write_at(std::exchange(written_, written_ + bytes.size()), bytes);
}

void File::write_at(std::size_t offset, std::string_view bytes) const {
  constexpr std::size_t stride = std::size_t{4} << 20;
  const std::size_t first_stride = offset / stride;
  while (!bytes.empty()) {
    const ssize_t written =
        ::pwrite(descriptor_, bytes.data(), bytes.size(), static_cast<off_t>(offset));
    if (written < 0 && errno == EINTR) continue;
    bytes.remove_prefix(static_cast<std::size_t>(checked(written)));
    offset += static_cast<std::size_t>(written);
  }
  if (const std::size_t filled = offset / stride - first_stride; filled > 0 && !is_temporary_) {
    ::sync_file_range(descriptor_, static_cast<off_t>(first_stride * stride),
                      static_cast<off_t>(filled * stride), SYNC_FILE_RANGE_WRITE);
  }
}

void File::sync() const { checked(::fsync(descriptor_)); }

void File::close() { checked(::close(std::exchange(descriptor_, -1))); }

}  // namespace acetate::io
