#include <acetate/io/job.hpp>
#include <iostream>

int main(int argc, char** argv) {
  const std::string data = argc > 1 ? argv[1] : "data";
  const acetate::Summary summary =
      acetate::run({.operation = acetate::Operation::intersection,
                    .inputs = {data + "/regions.shp", data + "/islands.gpkg"},
                    .output = "pieces.gpkg",
                    .overwrite = true});
  std::cout << summary.rows << " rows\n";
}

// Prints:
// 17 rows
