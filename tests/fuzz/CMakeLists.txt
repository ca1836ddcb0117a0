# The libFuzzer targets. Configure with -DWORMPATH_SANITIZE=address,undefined so that memory errors
# are caught. A target starts from the inputs in seeds/TARGET, if there is such a folder.
find_package(LibArchive REQUIRED)
add_custom_target(fuzzers)

function(wormpath_fuzzer name)
  add_executable(${name} ${ARGN})
  target_link_libraries(${name} PRIVATE wormpath_internal LibArchive::LibArchive)
  target_link_options(${name} PRIVATE -fsanitize=fuzzer)
  add_dependencies(fuzzers ${name})
endfunction()

foreach(name IN ITEMS edge_list_fuzzer limit_headers_fuzzer link_header_fuzzer)
  wormpath_fuzzer(${name} ${name}.cpp)
endforeach()
wormpath_fuzzer(workbook_fuzzer workbook_fuzzer.cpp ../support/archives.cpp)
foreach(format IN ITEMS graphml gexf gml pajek node_link json_rows)
  wormpath_fuzzer(${format}_fuzzer format_fuzzer.cpp)
  target_compile_definitions(${format}_fuzzer PRIVATE WORMPATH_FORMAT=${format})
endforeach()
