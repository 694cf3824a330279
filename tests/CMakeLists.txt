find_package(GTest REQUIRED)
find_library(RAPIDCHECK_LIBRARY rapidcheck REQUIRED)

# One test program, NAME_tests, from the sources in `folder`, linked to the remaining arguments.
function(knaster_tests name folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  if(sources)
    add_executable(${name}_tests ${sources})
    target_link_libraries(${name}_tests PRIVATE ${ARGN} GTest::gtest_main ${RAPIDCHECK_LIBRARY})
    # The time of a test goes on the code under test, but the judge of the random tests has work of its own.
    target_compile_options(${name}_tests PRIVATE $<$<CONFIG:Release,Sanitize>:$<IF:$<STREQUAL:${name},soundness>,-O1,-O0>>)
    add_test(NAME ${name} COMMAND ${name}_tests WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
    set_tests_properties(${name} PROPERTIES ENVIRONMENT "RC_PARAMS=seed=1")
  endif()
endfunction()

knaster_tests(base core/base knaster_base)
knaster_tests(syntax core/syntax knaster_syntax)
knaster_tests(eval core/eval knaster_syntax)
knaster_tests(kernel core/kernel knaster_tactics)
foreach(area IN ITEMS algebra sampling recurrence prover synthesis strategy)
  knaster_tests(${area} tactics/${area} knaster_tactics)
endforeach()

find_package(nlohmann_json REQUIRED)
knaster_tests(repl repl knaster_repl nlohmann_json::nlohmann_json util)
target_compile_definitions(repl_tests PRIVATE KNASTER_SOURCE_DIRECTORY="${PROJECT_SOURCE_DIR}"
                           KNASTER_PROGRAM="$<TARGET_FILE:knaster>")
add_dependencies(repl_tests knaster)
foreach(way IN ITEMS prefix deb)
  add_test(NAME install_${way} COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/repl/install_test.sh ${way} ${PROJECT_BINARY_DIR})
  set_tests_properties(install_${way} PROPERTIES RESOURCE_LOCK install_manifest)
endforeach()
knaster_tests(soundness soundness knaster_tactics)
