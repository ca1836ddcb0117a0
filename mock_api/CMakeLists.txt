find_package(Threads REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)

add_library(wormpath_mock_api STATIC
  dialect.cpp graphql.cpp limiter.cpp network.cpp paging.cpp server.cpp
  service.cpp text.cpp transport.cpp truth.cpp)
target_include_directories(wormpath_mock_api PUBLIC ${PROJECT_SOURCE_DIR})
target_compile_options(wormpath_mock_api PRIVATE $<$<CONFIG:Release>:-O1>)
target_link_libraries(wormpath_mock_api PUBLIC wormpath_internal PRIVATE wormpath_loopback nlohmann_json::nlohmann_json)

if(WORMPATH_BUILD_PROGRAMS)
  find_package(CLI11 REQUIRED)
  add_executable(wormpath-mock main.cpp)
  target_compile_definitions(wormpath-mock PRIVATE WORMPATH_VERSION="${PROJECT_VERSION}")
  target_compile_options(wormpath-mock PRIVATE $<$<CONFIG:Release>:-O1>)
  target_link_libraries(wormpath-mock PRIVATE wormpath_mock_api CLI11::CLI11)
endif()
wormpath_compile_by_folder(wormpath_mock_api)
