# One test program for each folder here, so that a stage is built and run on its own. It is made of the
# folder's *_test.cpp files. A folder that needs more has a CMakeLists.txt too, which is read afterwards.
add_library(test_main STATIC main.cpp)
target_link_libraries(test_main PUBLIC Catch2::Catch2 pibisim_cli)
target_include_directories(test_main PUBLIC .)
target_compile_options(test_main PUBLIC -O0)

# The programs that take seconds even under the sanitizers.
set(quick_stages check graph knowledge lockstep lts native proverif witness)
add_custom_target(quick_tests)

file(GLOB entries CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *)
foreach(stage IN LISTS entries)
  file(GLOB sources CONFIGURE_DEPENDS ${stage}/*_test.cpp)
  if(sources)
    add_executable(${stage}_test ${sources})
    target_link_libraries(${stage}_test PRIVATE test_main)
    add_dependencies(${stage}_test pibisim)
    add_test(NAME ${stage} COMMAND ${stage}_test WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
    set_tests_properties(${stage} PROPERTIES ENVIRONMENT "PIBISIM=$<TARGET_FILE:pibisim>" TIMEOUT 1800)
    if(stage IN_LIST quick_stages)
      add_dependencies(quick_tests ${stage}_test)
      set_tests_properties(${stage} PROPERTIES LABELS quick)
    endif()
  endif()
  if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${stage}/CMakeLists.txt)
    add_subdirectory(${stage})
  endif()
endforeach()
