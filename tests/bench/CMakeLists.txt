find_package(benchmark REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(IGRAPH REQUIRED IMPORTED_TARGET igraph)

add_executable(wormpath_bench parts_bench.cpp)
target_link_libraries(wormpath_bench PRIVATE wormpath_internal benchmark::benchmark_main)

add_executable(igraph_baseline igraph_baseline.cpp)
target_link_libraries(igraph_baseline PRIVATE wormpath_internal PkgConfig::IGRAPH)

foreach(writer write_graph write_store)
  add_executable(${writer} ${writer}.cpp)
  target_link_libraries(${writer} PRIVATE wormpath_internal)
endforeach()

add_executable(study_coverage study_coverage.cpp ../support/study_truth.cpp)
target_include_directories(study_coverage PRIVATE ..)
target_link_libraries(study_coverage PRIVATE wormpath_internal wormpath_mock_api)
