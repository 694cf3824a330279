cmake_minimum_required(VERSION 3.20)
project(knaster VERSION 0.1.0 DESCRIPTION "A proof assistant for recurrence equations" LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
# The static libraries also go into libknaster.so.
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
add_compile_options(-fno-semantic-interposition)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2")

option(KNASTER_WERROR "Treat warnings as errors" OFF)
option(KNASTER_TESTS "Build the tests" ON)
option(KNASTER_UNITY "Compile the sources of each folder as one unit" ON)
option(KNASTER_FUZZ "Build the fuzz targets, with Clang" OFF)
add_compile_options(-Wall -Wextra $<$<BOOL:${KNASTER_WERROR}>:-Werror>)
# GCC 12 reports overlaps that are not there in std::string's operator+.
add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)
# It also takes the idle alternatives of a std::variant or std::optional for uninitialised values.
add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>)
# When an exception leaves a half-built aggregate, GCC 12 destroys its members after the temporary's storage has ended.
# So temporaries keep their storage. The sanitizers choose this option for themselves.
string(TOUPPER "CMAKE_CXX_FLAGS_${CMAKE_BUILD_TYPE}" flags_of_build_type)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND NOT "${CMAKE_CXX_FLAGS} ${${flags_of_build_type}}" MATCHES "-fsanitize")
  add_compile_options(-fstack-reuse=named_vars)
endif()

find_package(fmt REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
find_library(CLN_LIBRARY cln REQUIRED)
find_library(FLINT_LIBRARY flint REQUIRED)
# FLINT 3 contains Arb.
find_library(ARB_LIBRARY NAMES flint-arb arb flint REQUIRED)
find_library(GMP_LIBRARY gmp REQUIRED)
find_library(CDD_LIBRARY cddgmp REQUIRED)
find_library(GINAC_LIBRARY ginac REQUIRED)
find_library(UTF8PROC_LIBRARY utf8proc REQUIRED)

# Loading these two takes longer than most commands do. So a target with the property KNASTER_QUICK_START gets their
# archives, where both exist.
find_library(CLN_ARCHIVE libcln.a)
find_library(GINAC_ARCHIVE libginac.a)
if(CLN_ARCHIVE AND GINAC_ARCHIVE)
  set(quick "$<BOOL:$<TARGET_PROPERTY:KNASTER_QUICK_START>>")
  set(cln_libraries "$<IF:${quick},${CLN_ARCHIVE},${CLN_LIBRARY}>" ${GMP_LIBRARY})
  set(ginac_libraries "$<IF:${quick},${GINAC_ARCHIVE},${GINAC_LIBRARY}>" ${cln_libraries})
else()
  set(cln_libraries ${CLN_LIBRARY})
  set(ginac_libraries ${GINAC_LIBRARY})
endif()

# Most of the time of a small file goes on its headers, so a folder is compiled as one. File-local names must then be
# unique within their folder.
function(knaster_unity target)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    get_filename_component(folder ${source} DIRECTORY)
    get_filename_component(folder "${folder}" NAME)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP "${target}_${folder}")
  endforeach()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${KNASTER_UNITY} UNITY_BUILD_MODE GROUP)
endfunction()

# For code whose speed nobody waits on.
function(knaster_optimise_lightly target)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)
endfunction()

# A static library of every source under `folder`, linked to the remaining arguments.
function(knaster_library name folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_library(${name} STATIC ${sources})
  target_include_directories(${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  target_link_libraries(${name} PUBLIC ${ARGN})
  knaster_unity(${name})
endfunction()

# The build of `target` fails if a file under `folder` has an #include that does not match `allowed`.
function(knaster_fence target folder allowed)
  file(GLOB_RECURSE files CONFIGURE_DEPENDS ${folder}/*.[ch]pp)
  add_custom_command(
    OUTPUT ${target}.fenced
    COMMAND ${CMAKE_COMMAND} -DFOLDER=${CMAKE_CURRENT_SOURCE_DIR}/${folder} -DALLOWED=${allowed} -P
            ${PROJECT_SOURCE_DIR}/scripts/fence.cmake
    COMMAND ${CMAKE_COMMAND} -E touch ${target}.fenced
    DEPENDS ${files} ${PROJECT_SOURCE_DIR}/scripts/fence.cmake
    COMMENT "Checking what ${target} includes"
    VERBATIM)
  # As a source of the target itself, the check would make its objects wait for the libraries under it.
  add_custom_target(${target}_fence DEPENDS ${target}.fenced)
  add_dependencies(${target} ${target}_fence)
endfunction()

add_subdirectory(core)
add_subdirectory(tactics)
add_subdirectory(repl)
set_target_properties(knaster PROPERTIES KNASTER_QUICK_START ON)
add_subdirectory(scripts/benchmark)
if(KNASTER_FUZZ)
  add_subdirectory(tests/fuzz)
endif()
if(KNASTER_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
