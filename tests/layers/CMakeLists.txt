# Adds a test that compiles a file with a target's own include path. It passes if the header `seen`
# is found there, and none of the further headers is.
function(wormpath_test_visibility name seen)
  set(condition "!__has_include(\"${seen}\")")
  foreach(unseen IN LISTS ARGN)
    string(APPEND condition " || __has_include(\"${unseen}\")")
  endforeach()
  set(probe ${CMAKE_CURRENT_BINARY_DIR}/${name}.cpp)
  file(CONFIGURE OUTPUT ${probe} CONTENT "#if ${condition}\n#error\n#endif\n")
  add_test(NAME Layers.${name}_SeesOnlyWhatItUses COMMAND_EXPAND_LISTS
    COMMAND ${CMAKE_CXX_COMPILER} -std=c++20 -fsyntax-only ${probe}
      "-I$<JOIN:$<TARGET_PROPERTY:wormpath_${name},INCLUDE_DIRECTORIES>,;-I>")
endfunction()

# Returns the headers in the given folders of src, as they are written in an #include.
function(wormpath_headers_in result)
  list(TRANSFORM ARGN REPLACE ".+" "${PROJECT_SOURCE_DIR}/src/\\0/*.hpp" OUTPUT_VARIABLE patterns)
  file(GLOB_RECURSE headers RELATIVE ${PROJECT_SOURCE_DIR}/src ${patterns})
  if(NOT headers)
    message(FATAL_ERROR "There are no headers in ${ARGN}")
  endif()
  set(${result} ${headers} PARENT_SCOPE)
endfunction()

wormpath_headers_in(hidden oracle store http session)
wormpath_test_visibility(methods routing/search/prover.hpp ${hidden})
wormpath_headers_in(hidden routing/search)
wormpath_test_visibility(knowledge graph/pairing.hpp ${hidden})
wormpath_headers_in(hidden routing session)
wormpath_test_visibility(oracle store/store.hpp ${hidden})
wormpath_headers_in(hidden store)
wormpath_test_visibility(endpoint http/url.hpp ${hidden})
wormpath_headers_in(hidden report cli web)
wormpath_test_visibility(session oracle/api/http_oracle.hpp ${hidden})
wormpath_headers_in(hidden session oracle store routing experiment)
wormpath_test_visibility(report wormpath/results.hpp ${hidden})

# Each front end is listed with the folders of src that it may see.
foreach(case "cli:cli|web" "web:web|loopback" "python:python")
  string(REPLACE ":" ";" case ${case})
  list(POP_FRONT case front_end own_folders)
  if(TARGET wormpath_${front_end})
    wormpath_headers_in(internal .)
    list(FILTER internal EXCLUDE REGEX "^(${own_folders})/")
    wormpath_test_visibility(${front_end} wormpath/session.hpp ${internal})
    add_test(NAME Layers.${front_end}_CallsOnlyTheSession COMMAND_EXPAND_LISTS
      COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/front_end_calls.sh ${CMAKE_NM}
        $<TARGET_OBJECTS:wormpath_${front_end}>)
  endif()
endforeach()
