# Builds the style sheet and the script of the HTML report into the program, as raw string literals.
function(embed_text source name)
  set(path ${PROJECT_SOURCE_DIR}/${source})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${path})
  file(READ ${path} text)
  file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/embedded/${name}.inc CONTENT "R\"embedded(@text@)embedded\"\n" @ONLY)
endfunction()

embed_text(src/report/page/report.css report_css)
embed_text(src/report/page/report.js report_js)
target_include_directories(pibisim_report PRIVATE ${PROJECT_BINARY_DIR}/embedded)
