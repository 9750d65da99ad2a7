module org.lyapunov4j.@platform@ {
  requires org.lyapunov4j;
  requires org.bytedeco.javacpp.@platform@;
  requires org.bytedeco.openblas.@platform@;

  provides org.lyapunov4j.internal.NativeJar with org.lyapunov4j.@platform@.Provider;
}
