#pragma once

#include <string>

#include "acetate/io/job.hpp"

namespace acetate {

/// A picture to make of a layer. docs/viewing.md describes it.
struct View {
  std::string input{};   ///< Any layer. For a result, a click also shows a face's sources.
  std::string output{};  ///< An .html page or an .svg picture.
  std::string colour{};  ///< The column to colour by. Default: the first whose values differ.
  bool overwrite = false;
};

/// Writes the view as a single file that needs no other file and no network.
Summary draw(const View& view, const Monitor& monitor = {});

}  // namespace acetate
