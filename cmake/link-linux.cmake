# Only here does OpenBLAS export its pools of threads and buffers.
target_compile_definitions(lyapunov4j PRIVATE WRAP_MALLOC OPENBLAS_INTERNALS)
target_link_libraries(lyapunov4j PRIVATE "${OPENBLAS_LIBRARY}" ${CMAKE_DL_LIBS})
set_target_properties(lyapunov4j PROPERTIES SKIP_BUILD_RPATH ON)
# nodelete: the gate and its exit handler must outlive the class loader that brought them in.
target_link_options(lyapunov4j PRIVATE LINKER:--wrap=malloc,--wrap=free LINKER:-z,noexecstack,-z,nodelete
    "LINKER:--as-needed,--no-undefined,-Bsymbolic,--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map")
