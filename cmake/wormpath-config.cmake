# The library is static, so a program that links it also links what it uses.
include(CMakeFindDependencyMacro)
find_dependency(CURL)
find_dependency(SQLite3)
find_dependency(ZLIB)
find_dependency(LibArchive)
find_dependency(EXPAT)
find_dependency(Threads)
find_dependency(fmt)
find_dependency(tomlplusplus)
find_dependency(PkgConfig)
pkg_check_modules(UTF8PROC REQUIRED QUIET IMPORTED_TARGET libutf8proc)

include(${CMAKE_CURRENT_LIST_DIR}/wormpath-targets.cmake)
