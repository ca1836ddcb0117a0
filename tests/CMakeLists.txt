find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
find_package(SQLite3 REQUIRED)
find_package(ZLIB REQUIRED)
find_package(LibArchive REQUIRED)
include(GoogleTest)

file(GLOB sources CONFIGURE_DEPENDS support/*.cpp */*_test.cpp)
add_executable(wormpath_tests ${sources})
add_dependencies(wormpath_tests wormpath_cli)
target_include_directories(wormpath_tests PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(wormpath_tests PRIVATE
  wormpath_internal wormpath_mock_api wormpath_web wormpath_loopback GTest::gtest_main GTest::gmock
  rapidcheck SQLite::SQLite3 ZLIB::ZLIB LibArchive::LibArchive)
target_compile_definitions(wormpath_tests PRIVATE
  WORMPATH_SOURCE_DIR="${PROJECT_SOURCE_DIR}" WORMPATH_PROGRAM="$<TARGET_FILE:wormpath_cli>")
# Test code is run once, so optimising it would cost far more time than it saves.
target_compile_options(wormpath_tests PRIVATE -O0)
wormpath_compile_by_folder(wormpath_tests)
# The plain searches that answers are checked against do run long enough to be worth optimising.
set_source_files_properties(support/graphs.cpp support/study_truth.cpp
  PROPERTIES COMPILE_OPTIONS -O2 SKIP_UNITY_BUILD_INCLUSION ON)

gtest_discover_tests(wormpath_tests DISCOVERY_TIMEOUT 60
  PROPERTIES TIMEOUT 600 ENVIRONMENT "RC_PARAMS=seed=1")

# Each program is frozen at a release. One test runs it, and another shows that it compiles with the
# headers of that release.
add_custom_target(released_programs)
foreach(case "program|Program|55b20f6" "program_0_2|ProgramOfVersion02|8bc7ae6")
  string(REPLACE "|" ";" case ${case})
  list(POP_FRONT case file name release)
  add_executable(released_${file} released/${file}.cpp)
  add_dependencies(released_programs released_${file})
  target_link_libraries(released_${file} PRIVATE wormpath::wormpath)
  target_compile_options(released_${file} PRIVATE -O0)
  add_test(NAME Released.${name}StillWorks COMMAND released_${file})
  add_test(NAME Released.${name}FitsTheReleasedHeaders
    COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/released/compile_with_released_headers.sh
      ${CMAKE_CXX_COMPILER} ${release} ${file}.cpp)
  set_tests_properties(Released.${name}FitsTheReleasedHeaders PROPERTIES SKIP_RETURN_CODE 77)
endforeach()

add_executable(session_example ${PROJECT_SOURCE_DIR}/examples/session/main.cpp)
target_link_libraries(session_example PRIVATE wormpath::wormpath)
add_test(NAME Examples.SessionFindsAPathAroundANode COMMAND session_example
  WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}/examples/session)
set_tests_properties(Examples.SessionFindsAPathAroundANode PROPERTIES
  PASS_REGULAR_EXPRESSION "^ann > cy > ed > di  .3 hops, shortest.\nSpent [1-5] modelled requests")

add_test(NAME Run.WaitsForABusyPackageManager COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/scripts/busy_apt.py)
set_tests_properties(Run.WaitsForABusyPackageManager PROPERTIES SKIP_RETURN_CODE 77 TIMEOUT 300)

add_subdirectory(layers)
