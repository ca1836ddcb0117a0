find_package(CLI11 REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(wormpath_cli ${sources})
set_target_properties(wormpath_cli PROPERTIES OUTPUT_NAME wormpath)
target_compile_definitions(wormpath_cli PRIVATE WORMPATH_VERSION="${PROJECT_VERSION}")
wormpath_show_folder(wormpath_cli cli)
target_link_libraries(wormpath_cli PRIVATE wormpath_internal CLI11::CLI11)
target_compile_options(wormpath_cli PRIVATE $<$<CONFIG:Release>:-O1>)
wormpath_compile_by_folder(wormpath_cli)

# Parsing flags takes no time at any level; optimising CLI11 takes a long time.
set_source_files_properties(parser.cpp PROPERTIES COMPILE_OPTIONS -O0 SKIP_UNITY_BUILD_INCLUSION ON)
