add_executable(benchmark_inputs EXCLUDE_FROM_ALL main.cpp smt.cpp solvers.cpp)
target_link_libraries(benchmark_inputs PRIVATE knaster_repl)
set_target_properties(benchmark_inputs PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
