# What a program links. The linker keeps the first copy of each template, so the optimised objects go first.
add_library(pibisim_all INTERFACE)

# add_folder(FOLDER [UNOPTIMISED] [USES folder...] [LINKS library...]) makes the library of src/FOLDER.
# UNOPTIMISED is for folders that take no measurable time to run, and much time to compile.
function(add_folder folder)
  cmake_parse_arguments(PARSE_ARGV 1 arg UNOPTIMISED "" "USES;LINKS")
  string(REPLACE / _ target pibisim_${folder})
  file(GLOB files CONFIGURE_DEPENDS src/${folder}/*.cpp src/${folder}/*.hpp)
  list(FILTER files EXCLUDE REGEX "/main\\.cpp$")

  set(allowed ${folder})
  foreach(used IN LISTS arg_USES)
    string(REPLACE / _ used_target pibisim_${used})
    get_target_property(inherited ${used_target} PIBISIM_FOLDERS)
    list(APPEND allowed ${inherited})
    list(APPEND arg_LINKS ${used_target})
  endforeach()
  list(REMOVE_DUPLICATES allowed)

  set(checked ${PROJECT_BINARY_DIR}/${target}.includes)
  add_custom_command(
    OUTPUT ${checked}
    COMMAND ${CMAKE_COMMAND} "-DFILES=${files}" "-DALLOWED=${allowed}" -DSTAMP=${checked}
            -P ${PROJECT_SOURCE_DIR}/cmake/check_includes.cmake
    DEPENDS ${files}
    COMMENT "Checking the includes of ${folder}"
    VERBATIM)

  add_library(${target} STATIC ${files} ${checked})
  target_include_directories(${target} PUBLIC src)
  target_link_libraries(${target} PUBLIC ${arg_LINKS})
  set_target_properties(${target} PROPERTIES PIBISIM_FOLDERS "${allowed}" LINKER_LANGUAGE CXX
                                             UNITY_BUILD ${PIBISIM_UNITY} UNITY_BUILD_BATCH_SIZE 0)
  if(arg_UNOPTIMISED)
    target_compile_options(${target} PRIVATE -O0)
  else()
    target_link_libraries(pibisim_all INTERFACE $<TARGET_OBJECTS:${target}>)
  endif()
  target_link_libraries(pibisim_all INTERFACE ${target})
endfunction()
