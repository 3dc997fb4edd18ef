cmake_minimum_required(VERSION 3.22)
project(wireless-transport VERSION 0.1.0 LANGUAGES C CXX)

option(WT_TESTS "Build the tests, which need GoogleTest" OFF)
option(WT_WERROR "Treat warnings as errors" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# Fused multiply-adds would make results depend on the processor.
add_compile_options(-Wall -Wextra -Wpedantic -ffp-contract=off $<$<BOOL:${WT_WERROR}>:-Werror>
                    $<$<COMPILE_LANGUAGE:C>:-Wconversion>)

find_package(ns3 REQUIRED)

add_subdirectory(model)

# ns-3 flattens every module's headers into one folder, and so do we.
file(GLOB_RECURSE headers CONFIGURE_DEPENDS model/*.h helper/*.h)
file(REMOVE_RECURSE ${PROJECT_BINARY_DIR}/include)
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/include/ns3)
foreach(header ${headers})
  get_filename_component(name ${header} NAME)
  file(CREATE_LINK ${header} ${PROJECT_BINARY_DIR}/include/ns3/${name} SYMBOLIC)
endforeach()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS model/*.cc helper/*.cc)
add_library(wireless-transport STATIC ${sources})
target_include_directories(wireless-transport PUBLIC ${PROJECT_BINARY_DIR}/include)
target_compile_definitions(wireless-transport PUBLIC WT_NS3_MINOR=${ns3_VERSION_MINOR})
target_link_libraries(wireless-transport PUBLIC wt-core)
foreach(module core network internet point-to-point traffic-control applications mobility
               propagation wifi aodv)
  if(TARGET ns3::lib${module}) # until 3.42
    set(module lib${module})
  endif()
  target_link_libraries(wireless-transport PUBLIC ns3::${module})
endforeach()

add_subdirectory(examples)
add_subdirectory(test/benchmark)
if(WT_TESTS)
  add_subdirectory(test)
endif()
