find_package(Python REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 2.10 REQUIRED)

set(package ${PROJECT_BINARY_DIR}/python/wormpath)
file(GLOB sources CONFIGURE_DEPENDS native/*.cpp)
pybind11_add_module(wormpath_python NO_EXTRAS ${sources})
set_target_properties(wormpath_python PROPERTIES OUTPUT_NAME _native LIBRARY_OUTPUT_DIRECTORY ${package})
# A front end sees its own headers and the public ones, and none of the layers below the session.
target_link_libraries(wormpath_python PRIVATE wormpath::wormpath)
target_compile_definitions(wormpath_python PRIVATE WORMPATH_VERSION="${PROJECT_VERSION}")
target_compile_options(wormpath_python PRIVATE $<$<CONFIG:Release>:-O1>)
target_link_options(wormpath_python PRIVATE LINKER:--exclude-libs,ALL)
wormpath_compile_by_folder(wormpath_python)

file(MAKE_DIRECTORY ${package})
file(GLOB modules CONFIGURE_DEPENDS wormpath/*.py wormpath/*.pyi wormpath/py.typed)
foreach(module IN LISTS modules)
  configure_file(${module} ${package}/ COPYONLY)
endforeach()
