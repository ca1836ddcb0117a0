# Each libFuzzer target is built from NAME.cpp in this folder. Configure with
# -DWORMPATH_SANITIZE=address,undefined so that memory errors are caught.
foreach(fuzzer IN ITEMS
    edge_list_fuzzer limit_headers_fuzzer link_header_fuzzer)
  add_executable(${fuzzer} ${fuzzer}.cpp)
  target_link_libraries(${fuzzer} PRIVATE wormpath_internal)
  target_link_options(${fuzzer} PRIVATE -fsanitize=fuzzer)
endforeach()
