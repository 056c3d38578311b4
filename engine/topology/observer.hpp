#pragma once

#include <mutex>
#include <vector>

#include "acetate/engine/topology/handles.hpp"

namespace acetate {

class Observer;

/// The base of an arrangement that keeps its list of observers. A copy has no observers. Moving
/// from an arrangement, assigning to it or destroying it detaches its observers.
class Observable {
 public:
  Observable() = default;
  Observable(const Observable& /*other*/) {}
  Observable(Observable&& other) noexcept { other.detach_all(); }
  Observable& operator=(const Observable& other) {
    if (this != &other) detach_all();
    return *this;
  }
  Observable& operator=(Observable&& other) noexcept {
    detach_all();
    other.detach_all();
    return *this;
  }

 protected:
  ~Observable() { detach_all(); }

  [[nodiscard]] bool is_observed() const { return !observers_.empty(); }

  template <class... Args>
  void tell(void (Observer::*event)(Args...), Args... args) const {
    for (Observer* observer : observers_) (observer->*event)(args...);
  }

 private:
  friend Observer;
  void detach_all() noexcept;

  /// Guards the list while observers of a const arrangement come and go. An edit needs no lock,
  /// because no other thread may use an arrangement while it is edited.
  mutable std::mutex mutex_;
  mutable std::vector<Observer*> observers_;
};

/// A listener that is told before and after each change. Override the events that matter to you.
///
/// 1. Observers are told in the order in which they were made, and must not edit or throw.
/// 2. A new element has its data by the time an `after_` event names it.
/// 3. A bulk insertion is one change. Between `before_bulk` and `after_bulk` come first all its
///    `before_split_` events and then, with the arrangement complete, all its `after_` events.
/// 4. Several threads may make and destroy observers of one arrangement at once, provided that no
///    thread edits or destroys the arrangement meanwhile.
class Observer {
 public:
  explicit Observer(const Observable& subject);
  Observer(const Observer&) = delete;
  Observer& operator=(const Observer&) = delete;
  virtual ~Observer();

  [[nodiscard]] bool is_attached() const { return subject_ != nullptr; }

  virtual void before_create_vertex() {}
  virtual void after_create_vertex(Vertex /*created*/) {}
  virtual void before_remove_vertex(Vertex /*doomed*/) {}
  virtual void after_remove_vertex(Vertex /*gone*/) {}

  virtual void before_create_edge(Vertex /*left*/, Vertex /*right*/) {}
  virtual void after_create_edge(Edge /*created*/) {}
  virtual void before_remove_edge(Edge /*doomed*/) {}
  virtual void after_remove_edge(Edge /*gone*/) {}

  /// The left part keeps the handle.
  virtual void before_split_edge(Edge /*whole*/) {}
  virtual void after_split_edge(Edge /*kept*/, Edge /*created*/) {}
  virtual void before_merge_edges(Edge /*kept*/, Edge /*doomed*/) {}
  virtual void after_merge_edges(Edge /*kept*/) {}

  /// A curve comes to run along an existing edge, or ceases to.
  virtual void before_change_sources(Edge /*edge*/) {}
  virtual void after_change_sources(Edge /*edge*/) {}

  virtual void before_split_face(Face /*whole*/) {}
  virtual void after_split_face(Face /*kept*/, Face /*created*/) {}
  virtual void before_merge_faces(Face /*kept*/, Face /*doomed*/) {}
  virtual void after_merge_faces(Face /*kept*/) {}

  /// A hole or an isolated vertex goes to another face, amid a split or merge of faces.
  virtual void before_move_hole(Boundary /*hole*/, Face /*from*/, Face /*to*/) {}
  virtual void after_move_hole(Boundary /*hole*/, Face /*from*/, Face /*to*/) {}

  virtual void before_bulk() {}
  virtual void after_bulk() {}

 private:
  friend Observable;
  const Observable* subject_;
};

}  // namespace acetate
