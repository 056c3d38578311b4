// Infers the dialect and schema of a CSV file, which declares neither. Each likely delimiter is
// tried on the first 30 records, to find a header that names a geometry. One pass over all rows
// then gives each column the narrowest type that fits every value, so reading cannot later meet a
// value that does not fit. A value such as 1,234 may have a decimal mark or a thousands separator.
// If nothing in the file settles which, the column is read as text, with a notice.

#include "acetate/io/formats/csv/layout.hpp"

#include <map>
#include <regex>

namespace acetate::io {
namespace {

using Fields = std::vector<CsvRecords::Field>;

std::optional<std::size_t> find_named(const Fields& names, const char* pattern) {
  const std::regex wanted(pattern, std::regex::icase);
  for (std::size_t f = 0; f < names.size(); ++f) {
    if (names[f].text.size() < 40 && std::regex_match(std::string(trimmed(names[f].text)), wanted))
      return f;
  }
  return std::nullopt;
}

std::optional<std::size_t> find_shape(const Fields& values) {
  static const std::regex start(
      R"(^\s*((SRID=\d+;)?(MULTI|CURVE|CIRCULAR|COMPOUND|GEOMETRY)?)"
      R"((POINT|LINESTRING|POLYGON|STRING|CURVE|SURFACE|COLLECTION)\s*Z?M?\s*(\(|EMPTY))"
      R"(|010[1-9A-C]0000[0-9A-F]{10}))",
      std::regex::icase);
  for (std::size_t f = 0; f < values.size(); ++f) {
    if (std::regex_search(values[f].text.substr(0, 60), start)) return f;
  }
  return std::nullopt;
}

struct Geometry {
  std::vector<std::size_t> fields;
  bool is_in_degrees = false;
};

/// Returns the geometry fields if `names` looks like a header. `values` is the record after it.
std::optional<Geometry> find_geometry(const Fields& names, const Fields& values) {
  if (find_shape(names)) return std::nullopt;
  const auto named = find_named(names, "_?wkt.*|.*_wkt|(the_|wkb_)?geom(etry)?");
  const auto found = find_shape(values);
  if (named && (values.size() <= *named || trimmed(values[*named].text).empty() ||
                find_shape({values[*named]})))
    return Geometry{{*named}};
  if (found && names.size() > *found && std::ranges::count_if(names, [](const auto& f) {
                                          return !f.text.empty();
                                        }) > (values.size() > 1 ? 1 : 0))
    return Geometry{{*found}};
  for (const auto& [x, y] :
       {std::pair("(point_?)?x(_?coord(inate)?)?", "(point_?)?y(_?coord(inate)?)?"),
        {"east(ing)?", "north(ing)?"},
        {"(decimal)?(lon|long|lng|longitude)", "(decimal)?(lat|latitude)"}}) {
    const auto east = find_named(names, x);
    const auto north = find_named(names, y);
    if (east && north) return Geometry{{*east, *north}, x[1] == 'd'};
  }
  return named ? std::optional(Geometry{{*named}}) : std::nullopt;
}

/// The types that all the values seen in a column could have.
struct TypeEvidence {
  void add(const std::string& text) {
    if (trimmed(text).empty()) return;
    has_values = true;
    for (const bool comma : {false, true}) {
      const auto number = fits.at(comma) ? parse_number(text, comma ? ',' : '.') : std::nullopt;
      fits.at(comma) = number.has_value();
      if (!number || std::holds_alternative<std::int64_t>(*number)) continue;
      has_fractions = true;
      may_be_thousands &= may_be_grouped(text);
    }
  }

  [[nodiscard]] bool is_number() const { return has_values && (fits[0] || fits[1]); }
  [[nodiscard]] char mark() const { return fits[0] ? '.' : ','; }

  /// Whether all are numbers with a decimal point, and with a decimal comma.
  std::array<bool, 2> fits = {true, true};
  bool has_values = false;
  bool has_fractions = false;
  bool may_be_thousands = true;  ///< Every mark seen could be a thousands separator.
};

std::optional<ColumnType> declared_type(const Fields& types, std::size_t field) {
  static const std::map<std::string, ColumnType> known = {{"string", ColumnType::text},
                                                          {"real", ColumnType::real}};
  if (field >= types.size()) return std::nullopt;
  const auto found =
      known.find(lower_case(types[field].text.substr(0, types[field].text.find('('))));
  return found != known.end() ? std::optional(found->second) : std::nullopt;
}

}  // namespace

CsvLayout::CsvLayout(std::string_view text, std::string_view declared_types, LayerInfo& info)
    : header(text, ',') {
  find_header(text, info);
  find_columns(declared_types, info);
}

/// Finds, for each delimiter, the earliest record that names a geometry, and chooses the record
/// with the most fields.
void CsvLayout::find_header(std::string_view text, const LayerInfo& info) {
  constexpr int most_titles = 30;
  for (const char delimiter : {',', ';', '\t', '|'}) {
    CsvRecords records(text, delimiter);
    records.next();
    for (int skipped = 0; skipped < most_titles; ++skipped) {
      const CsvRecords candidate = records;
      const bool has_more = records.next();
      if (const auto found =
              find_geometry(candidate.fields(), has_more ? records.fields() : Fields())) {
        if (geometry.empty() || std::pair(header.fields().size(), candidate.line()) <
                                    std::pair(candidate.fields().size(), header.line())) {
          header = candidate;
          geometry = found->fields;
          is_in_degrees = found->is_in_degrees;
        }
        break;
      }
      if (!has_more || find_shape(candidate.fields())) break;
    }
  }
  if (geometry.empty()) {
    fail(ErrorCode::input,
         "{}: has no header that names a geometry; it needs a column of WKT, or the columns x and "
         "y, or longitude and latitude",
         info.source);
  }
}

bool CsvLayout::next_row(CsvRecords& records, const LayerInfo& info) const {
  if (!records.next()) return false;
  const Fields& fields = records.fields();
  const std::size_t width = header.fields().size();
  const auto refuse_if = [&](bool wrong, const char* fault) {
    if (wrong) fail(ErrorCode::input, "{}, line {}: {}", info.source, records.line(), fault);
  };
  refuse_if(records.has_open_quote(), "a quote is never closed; the file may be cut short");
  refuse_if(records.is_unfinished() && fields.size() < width,
            "has fewer values than the header; the file may be cut short");
  for (std::size_t f = width; f < fields.size(); ++f)
    refuse_if(!fields[f].text.empty(),
              "has more values than the header; put quotes round any that holds the delimiter");
  return true;
}

void CsvLayout::find_columns(std::string_view declared_types, LayerInfo& info) {
  const Fields& names = header.fields();
  std::vector<TypeEvidence> columns(names.size());
  for (CsvRecords records = header; next_row(records, info);) {
    for (std::size_t f = 0; f < std::min(names.size(), records.fields().size()); ++f)
      columns[f].add(records.fields()[f].text);
  }
  const auto is_proven_decimal = [&](char mark) {
    return std::ranges::any_of(columns, [&](const TypeEvidence& c) {
      return c.is_number() && !c.may_be_thousands && c.mark() == mark;
    });
  };
  CsvRecords types(declared_types, ',');
  types.next();
  for (std::size_t f = 0; f < names.size(); ++f) {
    const TypeEvidence& seen = columns[f];
    const std::string name(trimmed(names[f].text));
    if (geometry == std::vector{f} || (name.empty() && !seen.has_values)) continue;
    Column column{name.empty() ? fmt::format("field_{}", f + 1) : name};
    if (seen.is_number())
      column.type = declared_type(types.fields(), f)
                        .value_or(seen.has_fractions ? ColumnType::real : ColumnType::int64);
    const char usual =
        is_proven_decimal(',') || (!is_proven_decimal('.') && header.delimiter() == ';') ? ','
                                                                                         : '.';
    const bool is_ambiguous = seen.is_number() && seen.has_fractions && seen.may_be_thousands &&
                              seen.mark() != usual && !is_proven_decimal(seen.mark());
    const bool is_coordinate = std::ranges::count(geometry, f) > 0;
    if (is_ambiguous && is_coordinate && seen.mark() == ',' && !is_in_degrees) {
      fail(ErrorCode::input,
           "{}: the commas in column '{}' may part either thousands or decimals; write the "
           "coordinates without grouping, and with a decimal point",
           info.source, column.name);
    }
    if (is_ambiguous && !is_coordinate) {
      column.type = ColumnType::text;
      info.notices.push_back(fmt::format(
          "{}: column '{}' is read as text, as its '{}' may part either thousands or decimals",
          info.source, column.name, seen.mark()));
    }
    attributes.push_back({f, seen.mark()});
    info.columns.push_back(column);
  }
}

}  // namespace acetate::io
