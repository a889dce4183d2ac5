cmake_minimum_required(VERSION 3.22)
project(pibisim VERSION 0.2.0 LANGUAGES CXX
        DESCRIPTION "Observational equivalence checker for the applied pi calculus")

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")

option(PIBISIM_WERROR "Treat compiler warnings as errors" OFF)
option(PIBISIM_TESTS "Build the tests, if Catch2 is installed" ON)
option(PIBISIM_UNITY "Compile each folder as one unit: faster from scratch, slower after an edit" ON)
set(PIBISIM_SANITIZE "" CACHE STRING "Sanitizers to build with: address,undefined or thread")

find_package(Threads REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(CLI11 REQUIRED)
find_package(Boost REQUIRED)
find_library(Z3_LIBRARY z3 REQUIRED)

add_compile_options(-Wall -Wextra -Wpedantic $<$<BOOL:${PIBISIM_WERROR}>:-Werror>)
if(PIBISIM_SANITIZE)
  add_compile_options(-fsanitize=${PIBISIM_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer
                      -O1 -g1 -UNDEBUG -D_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=${PIBISIM_SANITIZE})
endif()

# One library for each folder of src/. A folder may include only the folders that it uses, and what those use.
include(cmake/Folders.cmake)
add_folder(support LINKS fmt::fmt Boost::boost Threads::Threads)
add_folder(calculus USES support)
add_folder(theory USES calculus)
add_folder(frontend/common USES calculus)
add_folder(frontend/native UNOPTIMISED USES frontend/common)
add_folder(frontend/proverif UNOPTIMISED USES frontend/common)
add_folder(frontend USES frontend/native frontend/proverif theory)
add_folder(smt USES calculus LINKS ${Z3_LIBRARY})
add_folder(trusted USES smt)
add_folder(witness USES trusted frontend/common LINKS nlohmann_json::nlohmann_json)
add_folder(knowledge USES smt)
add_folder(lts USES knowledge trusted)
add_folder(methods USES lts)
add_folder(methods/graph USES methods witness)
add_folder(methods/random USES methods)
add_folder(methods/game USES methods methods/random)
add_folder(methods/lockstep USES methods)
add_folder(check USES methods/graph methods/game methods/random methods/lockstep)
add_folder(cluster USES check frontend)
add_folder(report UNOPTIMISED USES check witness)
add_folder(bench UNOPTIMISED USES smt frontend LINKS nlohmann_json::nlohmann_json)
add_folder(cli UNOPTIMISED USES cluster report bench LINKS CLI11::CLI11)

# The last place to look for theories, which a build folder outside the checkout needs.
target_compile_definitions(pibisim_frontend_native PRIVATE
                           PIBISIM_SOURCE_THEORIES="${PROJECT_SOURCE_DIR}/theories")

include(cmake/embed.cmake)

add_executable(pibisim src/cli/main.cpp)
target_compile_definitions(pibisim PRIVATE PIBISIM_VERSION="${PROJECT_VERSION}")
target_link_libraries(pibisim PRIVATE pibisim_cli)

include(cmake/Cluster.cmake)
include(cmake/Install.cmake)

if(PIBISIM_TESTS)
  find_package(Catch2 2 QUIET)
endif()
if(PIBISIM_TESTS AND NOT Catch2_FOUND)
  message(STATUS "Catch2 version 2 was not found, so the tests are not built")
elseif(PIBISIM_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
