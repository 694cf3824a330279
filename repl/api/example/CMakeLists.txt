cmake_minimum_required(VERSION 3.20)
project(cost_analyser LANGUAGES CXX)

find_package(knaster 0.1 REQUIRED)
add_executable(cost_analyser main.cpp)
target_link_libraries(cost_analyser PRIVATE knaster::knaster)
