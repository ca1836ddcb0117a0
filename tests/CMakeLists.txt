find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
find_package(ZLIB REQUIRED)
include(GoogleTest)

file(GLOB sources CONFIGURE_DEPENDS support/*.cpp */*_test.cpp)
add_executable(wormpath_tests ${sources})
add_dependencies(wormpath_tests wormpath_cli)
target_include_directories(wormpath_tests PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(wormpath_tests PRIVATE
  wormpath_internal wormpath_mock_api PkgConfig::HTTPLIB GTest::gtest_main GTest::gmock rapidcheck
  ZLIB::ZLIB)
target_compile_definitions(wormpath_tests PRIVATE
  WORMPATH_SOURCE_DIR="${PROJECT_SOURCE_DIR}" WORMPATH_PROGRAM="$<TARGET_FILE:wormpath_cli>")
# Test code is run once: optimising it costs far more time than it saves.
target_compile_options(wormpath_tests PRIVATE -O0)
wormpath_compile_by_folder(wormpath_tests)

gtest_discover_tests(wormpath_tests DISCOVERY_TIMEOUT 60
  PROPERTIES TIMEOUT 600 ENVIRONMENT "RC_PARAMS=seed=1")
