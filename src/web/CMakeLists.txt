# Compiles the files of assets/ into a target. The source is made by a CMake script at build time,
# so that a changed asset needs neither another tool nor a new configuration.
function(wormpath_embed_assets target)
  file(GLOB assets CONFIGURE_DEPENDS
    assets/*.html assets/*.css assets/*.js assets/*.svg assets/*.png assets/*.ico)
  set(script ${PROJECT_SOURCE_DIR}/cmake/embed_assets.cmake)
  set(template ${CMAKE_CURRENT_SOURCE_DIR}/assets.cpp.in)
  add_custom_command(OUTPUT assets.cpp DEPENDS ${script} ${template} ${assets} VERBATIM
    COMMAND ${CMAKE_COMMAND} "-DFILES=${assets}" -DTEMPLATE=${template} -DOUTPUT=assets.cpp
      -P ${script})
  # The linter needs the source without a build of anything else.
  add_custom_target(${target}_assets DEPENDS assets.cpp)
  add_dependencies(${target} ${target}_assets)
  target_sources(${target} PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/assets.cpp)
endfunction()

# A front end sees its own headers and the public ones, and none of the layers below the session.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(wormpath_web STATIC ${sources})
wormpath_show_folder(wormpath_web web)
target_compile_definitions(wormpath_web PRIVATE WORMPATH_VERSION="${PROJECT_VERSION}")
target_compile_options(wormpath_web PRIVATE $<$<CONFIG:Release>:-O1>)
target_link_libraries(wormpath_web
  PUBLIC wormpath::wormpath PRIVATE wormpath_loopback fmt::fmt nlohmann_json::nlohmann_json)
wormpath_compile_by_folder(wormpath_web)
wormpath_embed_assets(wormpath_web)
