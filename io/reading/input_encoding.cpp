// Files often declare no encoding, or a wrong encoding, so the evidence is ranked. For a text file,
// a byte-order mark comes first, then a forced --encoding, then whether the bytes are UTF-8. For a
// shapefile, a forced --encoding comes first, then the .cpg file, then whether a sample of the
// records is UTF-8, then the language driver byte of the .dbf. The last resort is the default that
// --encoding gives or else Windows-1252, and a doubtful guess gets a notice.

#include "acetate/io/reading/input_encoding.hpp"

#include "acetate/io/gdal/virtual_files.hpp"

namespace acetate::io {
namespace {

Decoder asked_for(const OpenOptions& open_options) {
  if (auto decoder = Decoder::named(
          open_options.encoding.value.empty() ? windows_1252 : open_options.encoding.value))
    return *decoder;
  fail(ErrorCode::usage,
       "--encoding: '{}' is not known; give a name such as CP1250, GB18030 or UTF-8",
       open_options.encoding.value);
}

std::string metadata_item(OGRLayerH layer, const char* key) {
  return text_of(GDALGetMetadataItem(layer, key, "SHAPEFILE"));
}

/// Returns the column names, and about the first 4 MB of the blocks of records that are not all
/// ASCII.
std::string sample_of(OGRLayerH layer, const std::string& dbase_file) {
  constexpr std::size_t block = std::size_t{1} << 22;
  std::string sample;
  for (const std::string& name : column_names(layer)) sample += name + ' ';
  const std::string size = read_file(dbase_file, 8, 2).value_or("") + std::string(2, 0);
  for (std::size_t at = static_cast<unsigned char>(size[0]) +
                        std::size_t{256} * static_cast<unsigned char>(size[1]);
       sample.size() < block; at += block) {
    const std::string records = read_file(dbase_file, at, block).value_or("");
    if (!is_ascii(records)) sample += records;
    if (records.size() < block) break;
  }
  return sample;
}

/// Whether no three non-ASCII bytes follow each other, as is usual in Western European languages.
bool looks_western(std::string_view bytes) {
  return std::ranges::search_n(bytes, 3, true, {},
                               [](char c) { return static_cast<unsigned char>(c) >= 0x80; })
      .empty();
}

}  // namespace

std::string decode_file(std::string bytes, const OpenOptions& open_options, LayerInfo& info) {
  const std::optional<ByteOrderMark> bom = detect_byte_order_mark(bytes);
  if (bom) bytes.erase(0, bom->mark_size);
  const bool is_wide = bom && bom->encoding != std::string_view("UTF-8");
  const Decoder asked = asked_for(open_options);
  const bool obeys = open_options.encoding.is_forced && !bom;
  if (!is_wide && !obeys && is_utf8(bytes)) return bytes;
  const bool is_known = !obeys && (bom || is_mostly_utf8(bytes));
  const Decoder decoder = is_known ? Decoder::named(bom ? bom->encoding : "UTF-8").value() : asked;
  bool is_damaged = false;
  std::string text = decoder.decode(bytes, is_damaged);
  if (is_damaged) {
    const std::string_view before = std::string_view(text).substr(0, text.find("\xEF\xBF\xBD"));
    fail(ErrorCode::input,
         "{}: line {} is not {} as the rest is; mend it, or name the encoding with --encoding",
         info.source, std::ranges::count(before, '\n') + 1, decoder.name());
  }
  if (!is_known && open_options.encoding.value.empty())
    info.notices.push_back(info.source + ": " + guess_notice(text));
  return text;
}

AttributeDecoder::AttributeDecoder(OGRLayerH layer, const std::string& dbase_file,
                                   const OpenOptions& open_options, LayerInfo& info)
    : decoder_(asked_for(open_options)), is_guess_(open_options.encoding.value.empty()) {
  if (dbase_file.empty()) return;
  decodes_all_ = true;
  if (open_options.encoding.is_forced) return;
  const std::string sample = sample_of(layer, dbase_file);
  if (is_ascii(sample)) return;
  // Programs write the language driver byte 87 by default, so that value is weak evidence.
  const std::string page = read_file(sibling(dbase_file, "cpg"), 0, 100).value_or("");
  const bool has_default_byte = metadata_item(layer, "LDID_VALUE") == "87";
  std::optional<Decoder> declared = Decoder::named(page);
  if (!declared && !has_default_byte && !is_mostly_utf8(sample))
    declared = Decoder::named(metadata_item(layer, "ENCODING_FROM_LDID"));
  if (declared && declared->name() != "UTF-8" && is_utf8(sample)) {
    info.notices.push_back(fmt::format(
        "{}: is read as {}, as its .cpg says, though it looks like UTF-8; if so, use --encoding",
        info.label(), declared->name()));
  }
  if (declared && declared->name() != "UTF-8") {
    decoder_ = declared;
  } else if (is_mostly_utf8(sample)) {
    decoder_ = Decoder::named("UTF-8");
  } else if (!has_default_byte || !page.empty() || !looks_western(sample)) {
    return;
  }
  is_guess_ = false;
}

std::optional<std::string> AttributeDecoder::decode(std::string_view bytes, std::int64_t fid) {
  if (is_ascii(bytes) || (!decodes_all_ && is_utf8(bytes))) return std::nullopt;
  bool is_damaged = false;
  std::string text = decoder_->decode(bytes, is_damaged);
  if (is_damaged && fid >= 0) damaged_.add(fid);
  if (example_.empty()) example_ = text;
  return text;
}

void AttributeDecoder::finish(Layer& layer) const {
  if (is_guess_ && !example_.empty())
    layer.notices.push_back(layer.label() + ": " + guess_notice(example_));
  if (!damaged_) return;
  layer.notices.push_back(
      fmt::format("{}: bytes that mean nothing in {} were replaced in {}; the text may have been "
                  "cut short, or need --encoding",
                  layer.label(), decoder_->name(), damaged_.text("value")));
}

}  // namespace acetate::io
