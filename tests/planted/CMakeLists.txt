# The generator of planted attacks, shared by the quick run in planted_test and by pibisim-random.
file(GLOB library_sources CONFIGURE_DEPENDS *.cpp)
list(FILTER library_sources EXCLUDE REGEX "_test\\.cpp$")
add_library(planted_library STATIC ${library_sources})
target_link_libraries(planted_library PUBLIC property_library)
target_compile_options(planted_library PRIVATE -O1)
set_target_properties(planted_library PROPERTIES UNITY_BUILD ${PIBISIM_UNITY} UNITY_BUILD_BATCH_SIZE 0)
target_link_libraries(planted_test PRIVATE planted_library)
