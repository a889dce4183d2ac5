# One libFuzzer program for each input language, and one for certificates. See `run` in this folder.
option(PIBISIM_FUZZ "Build the fuzzers of the parsers" OFF)
if(NOT PIBISIM_FUZZ)
  return()
endif()
if(NOT CMAKE_CXX_COMPILER_ID MATCHES "Clang")
  message(FATAL_ERROR "PIBISIM_FUZZ needs clang: set CMAKE_CXX_COMPILER=clang++")
endif()

set(front_end_sources)
foreach(stage support calculus theory frontend frontend/common frontend/native frontend/proverif)
  file(GLOB sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/${stage}/*.cpp)
  list(APPEND front_end_sources ${sources})
endforeach()

add_library(fuzzed_front_end STATIC ${front_end_sources})
target_include_directories(fuzzed_front_end PUBLIC ${PROJECT_SOURCE_DIR}/src)
target_compile_definitions(fuzzed_front_end PUBLIC _GLIBCXX_ASSERTIONS)
target_compile_options(fuzzed_front_end PUBLIC -O1 -gline-tables-only -fno-sanitize-recover=all
                                               -fsanitize=fuzzer-no-link,address,undefined)
target_link_options(fuzzed_front_end PUBLIC -fsanitize=fuzzer,address,undefined)
target_link_libraries(fuzzed_front_end PUBLIC fmt::fmt Boost::boost Threads::Threads)

foreach(language apc pv)
  add_executable(fuzz_${language} fuzz_reader.cpp)
  target_link_libraries(fuzz_${language} PRIVATE fuzzed_front_end)
endforeach()
target_compile_definitions(fuzz_pv PRIVATE PIBISIM_FUZZ_PROVERIF)

# The reader of certificates, and the checker behind it.
file(GLOB checker_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/smt/*.cpp ${PROJECT_SOURCE_DIR}/src/trusted/proof/*.cpp)
add_executable(fuzz_json fuzz_certificate.cpp ${checker_sources} ${PROJECT_SOURCE_DIR}/src/trusted/concrete_evaluator.cpp
                         ${PROJECT_SOURCE_DIR}/src/witness/certificate_file.cpp
                         ${PROJECT_SOURCE_DIR}/src/witness/saved_json.cpp)
target_link_libraries(fuzz_json PRIVATE fuzzed_front_end nlohmann_json::nlohmann_json ${Z3_LIBRARY})
set_target_properties(fuzz_json PROPERTIES UNITY_BUILD ${PIBISIM_UNITY} UNITY_BUILD_BATCH_SIZE 0)
