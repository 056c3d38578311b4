// Traces faces back to their source features, and features forward to their faces. The history
// table of a result links each face to its direct sources. If an input is itself a result, its
// history is followed recursively, so the answer is a tree. Each step scans one history table for
// all the wanted faces at once. An input is followed only if it still has the fingerprint that was
// recorded for it, which takes a full read of that input, so a fid is never looked up in a file
// that has changed.

#include "acetate/io/explain.hpp"

#include <filesystem>
#include <map>
#include <set>

#include "acetate/io/formats/csv/result_tables.hpp"
#include "acetate/io/formats/ogr/reader.hpp"
#include "acetate/io/formats/registry.hpp"
#include "acetate/io/gdal/handles.hpp"
#include "acetate/io/history/origins.hpp"
#include "acetate/io/history/tables.hpp"
#include "acetate/io/model/further_layers.hpp"
#include "acetate/io/model/names.hpp"
#include "acetate/io/text/text.hpp"

namespace acetate {
namespace io {
namespace {

namespace fs = std::filesystem;

/// Reads a written result: its layer, its history, and the histories of any inputs that are results
/// too.
class HistoryReader {
 public:
  /// `visited` has the results that led to this result, so that the chain ends at a result that was
  /// written over its own input.
  HistoryReader(const Locator& locator, std::vector<std::string>& notices,
                std::set<std::string> visited = {}, bool follows_inputs = true)
      : source_(open_layer(locator)),
        locator_(locator),
        notices_(notices),
        visited_(std::move(visited)) {
    name_ = OGR_L_GetName(source_.layer);
    for (const std::string_view suffix : further_layer_suffixes) {
      if (name_.ends_with(suffix) && table("_inputs") == nullptr)
        name_.resize(name_.size() - suffix.size());
    }
    history_ = table("_history");
    if (OGRLayerH inputs = table("_inputs"); inputs != nullptr && history_ != nullptr) {
      for_each_feature(inputs, [&](const OgrFeature& row) { read_input(row, follows_inputs); });
    }
  }

  [[nodiscard]] bool has_history() const { return !inputs_.empty(); }
  [[nodiscard]] OGRLayerH layer() const { return source_.layer; }

  /// Returns the origins of some faces, by face id. Each history is scanned once, however many
  /// faces are asked for.
  std::map<std::int64_t, std::vector<Origin>> origins(const std::set<std::int64_t>& faces) {
    std::map<std::int64_t, std::vector<Origin>> found;
    if (faces.empty()) return found;
    scan(fmt::format("face_id BETWEEN {} AND {}", *faces.begin(), *faces.rbegin()),
         [&](std::int64_t face, const Origin& origin) {
           if (faces.contains(face)) found[face].push_back(origin);
         });
    for (auto& [number, input] : inputs_) {
      if (!input.history) continue;
      std::multimap<std::int64_t, Origin*> waiting;
      std::set<std::int64_t> earlier_faces;
      for (auto& [face, list] : found) {
        for (Origin& origin : list) {
          if (origin.input != number) continue;
          const OgrFeature feature(OGR_L_GetFeature(input.history->layer(), origin.fid));
          if (feature) earlier_faces.insert(waiting.emplace(face_id_of(feature), &origin)->first);
        }
      }
      auto earlier = input.history->origins(earlier_faces);
      for (const auto& [face, origin] : waiting) origin->origins = earlier[face];
    }
    return found;
  }

  std::map<std::int64_t, std::vector<Origin>> direct_origins() {
    std::map<std::int64_t, std::vector<Origin>> found;
    if (has_history())
      scan("", [&](std::int64_t face, const Origin& origin) { found[face].push_back(origin); });
    return found;
  }

  /// Returns the faces that a feature went into, or nothing if no input in the chain has that name.
  std::optional<std::map<std::int64_t, std::vector<Origin>>> descendants(const std::string& name,
                                                                         std::int64_t fid) {
    std::optional<std::map<std::int64_t, std::vector<Origin>>> found;
    for (auto& [number, input] : inputs_) {
      std::map<std::int64_t, std::vector<Origin>> by_fid;
      if (is_called(number, name)) {
        by_fid[fid];
      } else if (auto earlier =
                     input.history ? input.history->descendants(name, fid) : std::nullopt) {
        for_each_feature(input.history->layer(), [&](const OgrFeature& feature) {
          if (const auto it = earlier->find(face_id_of(feature)); it != earlier->end())
            by_fid[OGR_F_GetFID(feature.get())] = it->second;
        });
      } else {
        continue;
      }
      if (!found) found.emplace();
      scan(fmt::format("input = {}", number), [&, n = number](std::int64_t face, Origin origin) {
        const auto earlier = by_fid.find(origin.fid);
        if (origin.input != n || earlier == by_fid.end()) return;
        origin.origins = earlier->second;
        (*found)[face].push_back(std::move(origin));
      });
    }
    return found;
  }

  [[nodiscard]] std::string input_names() const {
    std::vector<std::string> names;
    for (const auto& [number, input] : inputs_) {
      names.push_back(input.source +
                      (input.history ? " (from " + input.history->input_names() + ")" : ""));
    }
    return listed(names);
  }

 private:
  struct Input {
    std::string source;
    std::string layer;
    std::unique_ptr<HistoryReader> history;
  };

  /// Opens a table of the result, from the same dataset or else from a CSV file beside it. Returns
  /// null if there is no such table.
  OGRLayerH table(const std::string& suffix) {
    if (OGRLayerH own = find_layer(source_.dataset, name_ + suffix)) return own;
    const std::string file = csv_tables_prefix(locator_.path).value_or("") + suffix + ".csv";
    if (!file.starts_with('/') || !fs::is_regular_file(file)) return nullptr;
    const std::array<const char*, 2> options = {"AUTODETECT_TYPE=YES", nullptr};
    auto& csv = files_.emplace_back(
        GDALOpenEx(file.c_str(), GDAL_OF_VECTOR, nullptr, options.data(), nullptr));
    return csv ? GDALDatasetGetLayer(csv.get(), 0) : nullptr;
  }

  void read_input(const OgrFeature& row, bool follow) {
    if (integer_in(row, "format") > output_format) {
      fail(ErrorCode::input, "{}: was written by a later version of Acetate; upgrade",
           locator_.shown());
    }
    Input& input = inputs_[integer_in(row, "input")];
    const auto text = [&](const char* column) {
      return files_.empty() ? text_in(row, column) : unescape_formula(text_in(row, column));
    };
    input.source = text("source");
    input.layer = text("layer");
    // Only local files are followed: what a table says must not make us open a connection.
    const std::string path = text("path");
    if (path.empty() || !follow) return;
    const fs::path file = fs::weakly_canonical(fs::canonical(locator_.path).parent_path() / path);
    std::set<std::string> visited = visited_;
    visited.insert(fs::canonical(locator_.path).string() + "|" + name_);
    if (!fs::exists(file) || visited.contains(file.string() + "|" + input.layer)) return;
    // GDAL can open every result that Acetate writes, so any other file simply has no history.
    std::unique_ptr<HistoryReader> history;
    try {
      history =
          std::make_unique<HistoryReader>(Locator{file, input.layer}, notices_, std::move(visited));
    } catch (const Error&) {
      if (csv_tables_prefix(file) || file.extension() == ".gpkg") throw;
      return;
    }
    if (!history->has_history()) return;
    const auto reader = open_input(file.string() + "|layername=" + input.layer);
    if (Digest(reader->read({reader->info().crs}, {})).fingerprint() ==
        text_in(row, "fingerprint")) {
      input.history = std::move(history);
    } else {
      notices_.push_back(input.source +
                         " has changed since it was overlaid, so the chain stops there");
    }
  }

  [[nodiscard]] bool is_called(std::int64_t number, const std::string& name) const {
    const Input& input = inputs_.at(number);
    return (visited_.empty() &&
            find_input(name, inputs_.size()) == static_cast<std::size_t>(number - 1)) ||
           name == input.source || name == input.layer || name == fs::path(input.source).filename();
  }

  /// Calls `visit(face_id, origin)` for the rows of the history. A driver may ignore the filter, so
  /// `visit` must check the condition itself.
  template <class Visit>
  void scan(const std::string& filter, Visit visit) {
    GdalScope gdal;
    if (OGR_L_SetAttributeFilter(history_, filter.c_str()) != OGRERR_NONE)
      OGR_L_SetAttributeFilter(history_, nullptr);
    gdal.clear();
    for_each_feature(history_, [&](const OgrFeature& row) {
      const auto input = inputs_.find(integer_in(row, "input"));
      if (input == inputs_.end()) return;
      visit(integer_in(row, "face_id"), Origin{input->first,
                                               input->second.source,
                                               input->second.layer,
                                               integer_in(row, "source_fid"),
                                               real_in(row, "area"),
                                               real_in(row, "share"),
                                               {},
                                               integer_in(row, "absorbed") != 0,
                                               real_in(row, "length")});
    });
    if (!gdal.error().empty()) {
      fail(ErrorCode::input, "{}: its history is damaged ({}); run the overlay again",
           locator_.shown(), gdal.error());
    }
  }

  OpenLayer source_;
  Locator locator_;
  std::vector<std::string>& notices_;
  std::set<std::string> visited_;
  std::string name_;
  std::vector<Dataset> files_;
  OGRLayerH history_ = nullptr;
  std::map<std::int64_t, Input> inputs_;
};

template <class Ask>
Explanation explain(const std::string& output, Ask ask) {
  const GdalScope gdal;
  Explanation explanation;
  const Locator locator = Locator::parse(output);
  HistoryReader history(locator, explanation.notices);
  if (!history.has_history()) {
    fail(ErrorCode::input, "{}: has no history; write it with Acetate, without --no-history",
         locator.shown());
  }
  for (auto& [face, origins] : ask(history))
    explanation.faces.push_back({face, std::move(origins)});
  return explanation;
}

}  // namespace

Explanation whole_history(const Locator& result) {
  Explanation history;
  if (result.is_postgis()) return history;
  const GdalScope gdal;
  for (auto& [face, origins] : HistoryReader(result, history.notices, {}, false).direct_origins())
    history.faces.push_back({face, std::move(origins)});
  return history;
}

}  // namespace io

Explanation explain_face(const std::string& output, std::int64_t face_id) {
  return io::explain(output, [&](io::HistoryReader& history) {
    auto found = history.origins({face_id});
    if (found.empty())
      io::fail(ErrorCode::input, "{}: has no face {}", io::Locator::parse(output).shown(), face_id);
    return found;
  });
}

Explanation explain_point(const std::string& output, XY point) {
  return io::explain(output, [&](io::HistoryReader& history) {
    const io::OgrGeometry where(OGR_G_CreateGeometry(wkbPoint));
    OGR_G_SetPoint_2D(where.get(), 0, point.x, point.y);
    std::set<std::int64_t> faces;
    OGR_L_SetSpatialFilter(history.layer(), where.get());
    io::for_each_feature(history.layer(), [&](const io::OgrFeature& feature) {
      OGRGeometryH shape = OGR_F_GetGeometryRef(feature.get());
      if (shape != nullptr && OGR_G_Intersects(shape, where.get()) != 0)
        faces.insert(io::face_id_of(feature));
    });
    return history.origins(faces);
  });
}

Explanation explain_source(const std::string& output, const std::string& input, std::int64_t fid) {
  return io::explain(output, [&](io::HistoryReader& history) {
    auto found = history.descendants(input, fid);
    if (!found)
      io::fail(ErrorCode::usage, "no input is called '{}'; they are {}", input,
               history.input_names());
    return std::move(*found);
  });
}

}  // namespace acetate
