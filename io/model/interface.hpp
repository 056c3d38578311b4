#pragma once

namespace acetate::io {

/// The base of classes that are used through a pointer to their base, and so are never copied.
class Interface {
 public:
  Interface() = default;
  Interface(const Interface&) = delete;
  Interface& operator=(const Interface&) = delete;
  virtual ~Interface() = default;
};

}  // namespace acetate::io
