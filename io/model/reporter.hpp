#pragma once

#include <chrono>

#include "acetate/io/job.hpp"
#include "acetate/io/model/layer.hpp"
#include "acetate/io/model/locator.hpp"
#include "acetate/io/model/table.hpp"
#include "acetate/io/model/target.hpp"

namespace acetate::io {

/// Builds the summary of a running job, times its stages, and passes notices to its monitor.
class Reporter {
 public:
  explicit Reporter(const Monitor& watcher) : monitor(watcher) {}

  void notify(const std::string& notice) {
    summary.notices.push_back(notice);
    if (monitor.notice) monitor.notice(notice);
  }

  [[nodiscard]] Notify notifier() {
    return [this](const std::string& notice) { notify(notice); };
  }

  /// Ends any stage that is under way, and starts to time the next stage.
  void start(const char* stage) {
    end_stage();
    summary.stages.push_back({stage});
  }

  Summary finish() && {
    end_stage();
    return std::move(summary);
  }

  void note_read(const LayerInfo& layer, const Digest& digest) {
    for (const std::string& notice : layer.notices) notify(notice);
    summary.inputs.push_back(
        {layer.source, layer.name, layer.crs.label(), digest.features, digest.vertices});
  }

  void note_written(const Target& target, std::span<const Table> tables) {
    summary.output = without_secrets(target.output);
    summary.layer = target.layer;
    summary.rows = *tables.front().rows_made;
    for (const Table& table : tables.subspan(1)) {
      if (table.geometry) summary.further_layers.emplace_back(table.name, *table.rows_made);
      if (table.name == target.history()) summary.history_rows = *table.rows_made;
    }
  }

  const Monitor& monitor;
  Summary summary;

 private:
  void end_stage() {
    const auto now = std::chrono::steady_clock::now();
    const std::chrono::duration<double> spent = now - std::exchange(stage_start_, now);
    if (!summary.stages.empty()) summary.stages.back().seconds = spent.count();
  }

  std::chrono::steady_clock::time_point stage_start_{};
};

}  // namespace acetate::io
