/** Lyapunov solvers with SLICOT's contract. Start at {@link org.lyapunov4j.Lyapunov}. */
@SuppressWarnings("module") // The native modules are compiled after this one.
module org.lyapunov4j {
  requires org.bytedeco.javacpp;
  requires org.bytedeco.openblas;
  requires static org.jspecify;
  requires static info.picocli;
  requires static us.hebi.matlab.mat.mfl.core;
  requires static io.jhdf;
  requires static com.google.gson;

  exports org.lyapunov4j;
  exports org.lyapunov4j.complex;
  exports org.lyapunov4j.io;
  exports org.lyapunov4j.slicot;
  exports org.lyapunov4j.internal to
      org.bytedeco.javacpp,
      org.lyapunov4j.linux.x86_64,
      org.lyapunov4j.linux.arm64,
      org.lyapunov4j.macosx.x86_64,
      org.lyapunov4j.macosx.arm64,
      org.lyapunov4j.windows.x86_64;

  opens org.lyapunov4j.cli to
      info.picocli;

  uses org.lyapunov4j.internal.NativeJar;
}
