# Warnings and sanitizers for our own targets; nothing here reaches a project that embeds us.
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  # GCC 12 reports an impossible overlap inside std::string's operator+ (GCC bug 105329).
  add_compile_options(-Wno-restrict)
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND WORMPATH_UNITY)
  # Meant for headers, and a unity build makes GCC take every source file for one.
  add_compile_options(-Wno-subobject-linkage)
endif()
if(WORMPATH_BUILD_TESTS)
  add_compile_definitions(WORMPATH_ASSERTIONS)
endif()
if(WORMPATH_WERROR)
  add_compile_options(-Werror)
endif()
if(WORMPATH_SANITIZE)
  add_compile_options(-fsanitize=${WORMPATH_SANITIZE} -fno-sanitize-recover=all
                      -fno-omit-frame-pointer -D_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=${WORMPATH_SANITIZE})
  if(CMAKE_CXX_COMPILER_ID STREQUAL "Clang" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 15)
    # Clang 14 cannot assemble an inline coroutine with this one check.
    add_compile_options(-fno-sanitize=function)
  endif()
endif()
if(WORMPATH_BUILD_FUZZERS)
  add_compile_options(-fsanitize=fuzzer-no-link)
endif()

# -O3 builds half as fast again and measures no faster.
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")

# Compiles each folder of a target as one unit. Parsing the same headers for every small file would
# otherwise be most of the build.
function(wormpath_compile_by_folder target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${WORMPATH_UNITY} UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    get_filename_component(path ${source} ABSOLUTE)
    get_filename_component(folder ${path} DIRECTORY)
    get_filename_component(group ${folder} NAME)
    set_source_files_properties(${path} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()
