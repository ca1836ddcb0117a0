find_package(CLI11 REQUIRED)

# The command line sees its own headers, the public ones and those of the page's server, and none of
# the layers below the session.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(wormpath_cli ${sources})
set_target_properties(wormpath_cli PROPERTIES OUTPUT_NAME wormpath)
target_compile_definitions(wormpath_cli PRIVATE WORMPATH_VERSION="${PROJECT_VERSION}")
wormpath_show_folder(wormpath_cli cli)
target_link_libraries(wormpath_cli PRIVATE wormpath::wormpath wormpath_web fmt::fmt CLI11::CLI11)
target_compile_options(wormpath_cli PRIVATE $<$<CONFIG:Release>:-O1>)
wormpath_compile_by_folder(wormpath_cli)

# CLI11 is slow to compile, so its one user is a unit of its own. That unit must not be built at -O0,
# or the linker could give the whole program its unoptimised copies of the standard templates.
set_source_files_properties(parser.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
