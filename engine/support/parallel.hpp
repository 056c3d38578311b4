#pragma once

// Parallel loops. They hide oneTBB behind plain functions, so that no header of ours includes it.

#include <algorithm>
#include <functional>
#include <memory>
#include <vector>

#include "acetate/detail/support/lists.hpp"

namespace acetate::detail {

/// Calls `task(i)` for each `i` below `count`, on any threads. The first exception is rethrown.
void parallel_tasks(std::size_t count, const std::function<void(Index)>& task);

/// Calls `prepare(i)` for each `i` below `count`, a few at a time on any threads. The functions
/// that those calls return are run one at a time, in the order of `i`.
void parallel_in_order(std::size_t count,
                       const std::function<std::function<void()>(std::size_t)>& prepare);

/// Runs `work` with at most `most` threads. Zero allows all threads.
void with_threads(int most, const std::function<void()>& work);

/// The number of threads that may run tasks, and the calling thread's index among them.
std::size_t worker_count();
std::size_t worker_index();

/// Scratch space for each thread, made when the thread first asks for it.
template <class T>
class PerWorker {
 public:
  template <class... Args>
  T& local(const Args&... args) {
    std::unique_ptr<T>& own = slots_.at(worker_index());
    if (!own) own = std::make_unique<T>(args...);
    return *own;
  }

 private:
  std::vector<std::unique_ptr<T>> slots_{worker_count()};
};

/// The number of cheap iterations that make a task worth scheduling.
inline constexpr std::size_t block_size = std::size_t{1} << 14;

inline std::size_t block_count(std::size_t count) { return (count + block_size - 1) / block_size; }

/// Calls `work(block, begin, end)` for the consecutive blocks that cover `[0, count)`.
template <class Work>
void parallel_blocks(std::size_t count, Work work) {
  parallel_tasks(block_count(count), [&](Index block) {
    work(block, static_cast<Index>(block * block_size),
         static_cast<Index>(std::min(count, (block + 1) * block_size)));
  });
}

/// Calls `body(i)` for each `i` below `count`, in tasks of `grain` iterations.
template <class Body>
void parallel_for(std::size_t count, Body body, std::size_t grain = block_size) {
  parallel_tasks((count + grain - 1) / grain, [&](Index task) {
    const auto end = static_cast<Index>(std::min(count, (task + 1) * grain));
    for (auto i = static_cast<Index>(task * grain); i < end; ++i) body(i);
  });
}

/// Calls `body(i, found)` for each `i` below `count`, and returns everything that the calls pushed
/// onto the vector `found`, in the order of `i`.
template <class T, class Body>
std::vector<T> parallel_collect(std::size_t count, Body body) {
  std::vector<std::vector<T>> blocks(block_count(count));
  parallel_blocks(count, [&](Index block, Index begin, Index end) {
    for (Index i = begin; i < end; ++i) body(i, blocks[block]);
  });
  std::vector<T> all;
  for (const auto& found : blocks) all.insert(all.end(), found.begin(), found.end());
  return all;
}

/// A parallel counting sort: puts each `i` below `count` into the list `bucket_of(i)`. Each list is
/// in ascending order. There may be at most 65,536 buckets.
template <class BucketOf>
Lists<Index> distribute(std::size_t count, std::size_t buckets, BucketOf bucket_of) {
  const std::size_t shares = std::clamp<std::size_t>(block_count(count), 1, 4 * worker_count());
  const auto for_share = [&](std::size_t share, auto body) {
    const std::size_t end = count * (share + 1) / shares;
    for (std::size_t i = count * share / shares; i < end; ++i) body(static_cast<Index>(i));
  };
  Array<std::uint16_t> bucket(count);
  std::vector<std::vector<Index>> cursors(shares, std::vector<Index>(buckets));
  parallel_tasks(shares, [&](Index share) {
    for_share(share, [&](Index i) {
      bucket[i] = static_cast<std::uint16_t>(bucket_of(i));
      ++cursors[share][bucket[i]];
    });
  });
  Lists<Index> lists;
  Index filled = 0;
  for (std::size_t b = 0; b < buckets; ++b) {
    for (auto& cursor : cursors) filled += std::exchange(cursor[b], filled);
    lists.starts.push_back(filled);
  }
  lists.items.resize(count);
  parallel_tasks(shares, [&](Index share) {
    for_share(share, [&](Index i) { lists.items[cursors[share][bucket[i]]++] = i; });
  });
  return lists;
}

}  // namespace acetate::detail
