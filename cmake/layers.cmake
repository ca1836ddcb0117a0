# Lets a target include the headers of src/FOLDER, and sets `view` to the include path for that.
# src/ itself is on no include path, so an #include that points the wrong way does not compile.
function(wormpath_show_folder target folder)
  set(view ${PROJECT_BINARY_DIR}/layers/${target}/src)
  get_filename_component(link_parent ${view}/${folder} DIRECTORY)
  file(MAKE_DIRECTORY ${link_parent})
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/src/${folder} ${view}/${folder} SYMBOLIC)
  target_include_directories(${target} PUBLIC ${view})
  set(view ${view} PARENT_SCOPE)
endfunction()

# wormpath_layer(FOLDER [USES layer...] [LIBRARIES target...])
#
# Makes the target wormpath_NAME from the sources under src/FOLDER, where NAME is the folder's last
# part, and adds it to the library. It sees its own headers and those of the layers that it uses.
function(wormpath_layer folder)
  cmake_parse_arguments(PARSE_ARGV 1 layer "" "" "USES;LIBRARIES")
  get_filename_component(name ${folder} NAME)
  set(target wormpath_${name})
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/${folder}/*.cpp)
  add_library(${target} OBJECT ${sources})
  set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  wormpath_show_folder(${target} ${folder})
  target_include_directories(${target} PUBLIC ${PROJECT_SOURCE_DIR}/include)
  target_compile_definitions(${target} PRIVATE WORMPATH_VERSION="${PROJECT_VERSION}")
  target_compile_options(${target} PRIVATE -fno-semantic-interposition)
  list(TRANSFORM layer_USES PREPEND wormpath_)
  target_link_libraries(${target} PUBLIC ${layer_USES} PRIVATE fmt::fmt ${layer_LIBRARIES})
  wormpath_compile_by_folder(${target})

  target_sources(wormpath PRIVATE $<TARGET_OBJECTS:${target}>)
  target_include_directories(wormpath_internal INTERFACE ${view})
endfunction()
