# Built by scripts/fuzz, with Clang.
foreach(parser IN ITEMS core textbook python koat)
  add_executable(fuzz_${parser} ${parser}.cpp)
  target_link_libraries(fuzz_${parser} PRIVATE knaster_syntax)
  target_link_options(fuzz_${parser} PRIVATE -fsanitize=fuzzer)
endforeach()
