#include "acetate/engine/topology/observer.hpp"

namespace acetate {

void Observable::detach_all() noexcept {
  for (Observer* observer : observers_) observer->subject_ = nullptr;
  observers_.clear();
}

Observer::Observer(const Observable& subject) : subject_(&subject) {
  const std::scoped_lock lock(subject.mutex_);
  subject.observers_.push_back(this);
}

Observer::~Observer() {
  if (subject_ == nullptr) return;
  const std::scoped_lock lock(subject_->mutex_);
  std::erase(subject_->observers_, this);
}

}  // namespace acetate
