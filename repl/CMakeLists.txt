find_package(nlohmann_json REQUIRED)
find_library(READLINE_LIBRARY readline REQUIRED)
find_library(CMARK_LIBRARY cmark REQUIRED)

file(GLOB_RECURSE bundled CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/library/*.kn
     ${PROJECT_SOURCE_DIR}/tutorials/*.md ${PROJECT_SOURCE_DIR}/repl/coq/*.v ${PROJECT_SOURCE_DIR}/repl/notebook/*.py)
# The list is a dependency too, so that a file that is removed leaves the bundle.
file(CONFIGURE OUTPUT bundled.txt CONTENT "${bundled}")
add_custom_command(
  OUTPUT bundle.cpp
  COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} -DOUTPUT=${CMAKE_CURRENT_BINARY_DIR}/bundle.cpp -P
          ${CMAKE_CURRENT_SOURCE_DIR}/io/bundle.cmake
  DEPENDS ${bundled} io/bundle.cmake ${CMAKE_CURRENT_BINARY_DIR}/bundled.txt)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/repl/(main\\.cpp|program/[^/]*|api/.*)$")
add_library(knaster_repl STATIC ${sources} ${CMAKE_CURRENT_BINARY_DIR}/bundle.cpp)
target_link_libraries(knaster_repl PUBLIC knaster_tactics PRIVATE ${CMARK_LIBRARY}
                      $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)

knaster_unity(knaster_repl)
knaster_optimise_lightly(knaster_repl)
knaster_fence(knaster_repl session "\"(core|tactics|repl/(session|io|wording))/|<")

file(GLOB sources CONFIGURE_DEPENDS program/*.cpp)
add_executable(knaster main.cpp ${sources})
target_link_libraries(knaster PRIVATE knaster_repl ${READLINE_LIBRARY} nlohmann_json::nlohmann_json)
knaster_unity(knaster)
knaster_optimise_lightly(knaster)
target_compile_definitions(knaster PRIVATE KNASTER_VERSION="${PROJECT_VERSION}")
set_target_properties(knaster PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# The library for other programs. It holds all of knaster, and exports only what its one header declares.
add_library(knaster_api SHARED api/knaster.cpp)
add_library(knaster::knaster ALIAS knaster_api)
target_link_libraries(knaster_api PRIVATE knaster_repl)
target_link_options(knaster_api PRIVATE LINKER:--exclude-libs,ALL)
target_compile_features(knaster_api INTERFACE cxx_std_17)
configure_file(api/knaster.hpp include/knaster/knaster.hpp COPYONLY)
target_include_directories(knaster_api INTERFACE $<BUILD_INTERFACE:${CMAKE_CURRENT_BINARY_DIR}/include>)
set_target_properties(knaster_api PROPERTIES OUTPUT_NAME knaster EXPORT_NAME knaster VERSION ${PROJECT_VERSION}
                      SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})

# The example is built from an installation by its test. It is a target here so that editors and clang-tidy know it.
add_executable(cost_analyser EXCLUDE_FROM_ALL api/example/main.cpp)
target_link_libraries(cost_analyser PRIVATE knaster::knaster)

include(install.cmake)
