# What the libraries link to. Read both when building Acetate and by find_package(acetate).

find_package(PkgConfig REQUIRED)
find_package(Boost 1.74 CONFIG REQUIRED GLOBAL)
find_package(TBB CONFIG REQUIRED GLOBAL)
pkg_check_modules(ACETATE_GMP REQUIRED IMPORTED_TARGET GLOBAL gmpxx)
if(ACETATE_IO)
  find_package(fmt CONFIG REQUIRED GLOBAL)
  pkg_check_modules(ACETATE_GIS REQUIRED IMPORTED_TARGET GLOBAL gdal>=3.6 geos>=3.10 proj>=9.1 sqlite3)
  pkg_check_modules(ACETATE_PQ REQUIRED IMPORTED_TARGET GLOBAL libpq)
endif()
