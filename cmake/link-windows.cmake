# JavaCPP loads OpenBLAS under another name, and the jar's import library for that name lacks LAPACK. So one is made.
execute_process(COMMAND "${CMAKE_OBJDUMP}" -p "${OPENBLAS_LIBRARY}" OUTPUT_VARIABLE headers)
string(REGEX MATCHALL " ([dsz][a-z0-9]+_|openblas_[a-z_]+)\n" exports "${headers}")
string(REPLACE ";" "" exports "${exports}")
file(CONFIGURE OUTPUT openblas.def CONTENT "LIBRARY libopenblas_nolapack.dll\nEXPORTS\n${exports}")
add_custom_command(OUTPUT libopenblas.dll.a DEPENDS "${CMAKE_BINARY_DIR}/openblas.def"
    COMMAND "${CMAKE_DLLTOOL}" --input-def openblas.def --output-lib libopenblas.dll.a)
add_custom_target(import_library DEPENDS libopenblas.dll.a)
add_dependencies(lyapunov4j import_library)

target_link_libraries(lyapunov4j PRIVATE "${CMAKE_BINARY_DIR}/libopenblas.dll.a")
set_target_properties(lyapunov4j PROPERTIES PREFIX "" RUNTIME_OUTPUT_DIRECTORY "${CMAKE_LIBRARY_OUTPUT_DIRECTORY}")
target_link_options(lyapunov4j PRIVATE -static "LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map")
