# JavaCPP has loaded OpenBLAS by then, so dyld knows it by its install name, whatever the file is called.
target_link_libraries(lyapunov4j PRIVATE "${OPENBLAS_LIBRARY}")
set_target_properties(lyapunov4j PROPERTIES BUILD_WITH_INSTALL_RPATH ON INSTALL_RPATH @loader_path
    BUILD_WITH_INSTALL_NAME_DIR ON INSTALL_NAME_DIR @rpath)
# Nothing may tie the library to Homebrew's folders.
target_link_options(lyapunov4j PRIVATE -static-libgfortran -static-libquadmath -static-libgcc
    LINKER:-dead_strip_dylibs "LINKER:-exported_symbol,_lyapunov4j_*")
