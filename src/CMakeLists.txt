find_package(CURL 7.80 REQUIRED)
find_package(SQLite3 3.37 REQUIRED)
find_package(ZLIB REQUIRED)
find_package(LibArchive 3.4 REQUIRED)
# Version 2.4 was the first to limit the expansion of entities.
find_package(EXPAT 2.4 REQUIRED)
find_package(Iconv REQUIRED)
find_package(Threads REQUIRED)
find_package(Boost REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(UTF8PROC REQUIRED IMPORTED_TARGET GLOBAL libutf8proc)
include(${PROJECT_SOURCE_DIR}/cmake/layers.cmake)
include(${PROJECT_SOURCE_DIR}/cmake/presets.cmake)

add_library(wormpath STATIC)
add_library(wormpath::wormpath ALIAS wormpath)
target_compile_features(wormpath PUBLIC cxx_std_20)
target_include_directories(wormpath PUBLIC
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(wormpath PRIVATE
  CURL::libcurl SQLite::SQLite3 ZLIB::ZLIB Threads::Threads fmt::fmt tomlplusplus::tomlplusplus
  PkgConfig::UTF8PROC LibArchive::LibArchive EXPAT::EXPAT)
# iconv is part of glibc, and a library of its own elsewhere.
if(NOT Iconv_IS_BUILT_IN)
  target_link_libraries(wormpath PRIVATE ${Iconv_LIBRARIES})
endif()

# For the tests and benchmarks, which see every layer.
add_library(wormpath_internal INTERFACE)
target_link_libraries(wormpath_internal INTERFACE
  wormpath fmt::fmt nlohmann_json::nlohmann_json Threads::Threads)

# The layers, as docs/architecture.md explains them. Each sees the public headers, its own, those of
# the layers that it uses, and whatever those layers see.
wormpath_layer(base)
wormpath_layer(statistics LIBRARIES Boost::headers)
wormpath_layer(text USES base
  LIBRARIES ZLIB::ZLIB LibArchive::LibArchive Iconv::Iconv PkgConfig::UTF8PROC)
wormpath_layer(graph USES text)
wormpath_layer(formats USES graph
  LIBRARIES EXPAT::EXPAT nlohmann_json::nlohmann_json PkgConfig::UTF8PROC)

wormpath_layer(http USES text LIBRARIES CURL::libcurl)
wormpath_layer(endpoint USES http graph
  LIBRARIES nlohmann_json::nlohmann_json tomlplusplus::tomlplusplus)
wormpath_embed_presets(wormpath_endpoint)
wormpath_layer(store USES http graph LIBRARIES SQLite::SQLite3 ZLIB::ZLIB)
wormpath_layer(oracle USES endpoint store formats LIBRARIES nlohmann_json::nlohmann_json)

wormpath_layer(routing/knowledge USES graph)
wormpath_layer(routing/labels USES graph)
wormpath_layer(routing/stepping USES knowledge)
wormpath_layer(routing/search USES stepping)
wormpath_layer(routing/core USES knowledge labels)
wormpath_layer(routing/planning USES search statistics)
wormpath_layer(routing/methods USES search core planning)

wormpath_layer(studies USES statistics)
wormpath_layer(measures USES http)
wormpath_layer(experiment USES methods oracle measures LIBRARIES nlohmann_json::nlohmann_json)
wormpath_layer(session USES experiment studies LIBRARIES nlohmann_json::nlohmann_json)
wormpath_layer(report USES measures LIBRARIES nlohmann_json::nlohmann_json PkgConfig::UTF8PROC)

# Little time is spent in these layers, and they compile much faster at -O1.
foreach(layer statistics experiment measures report)
  target_compile_options(wormpath_${layer} PRIVATE $<$<CONFIG:Release>:-O1>)
endforeach()

if(WORMPATH_BUILD_PROGRAMS OR WORMPATH_BUILD_TESTS)
  add_subdirectory(loopback)
  add_subdirectory(web)
  add_subdirectory(cli)
endif()
