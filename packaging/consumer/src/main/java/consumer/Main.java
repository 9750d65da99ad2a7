package consumer;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.lyapunov4j.Lyapunov;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.NativeRuntime;

/** Solves one equation, and checks that no numerical library came from the system. */
public final class Main {
  private Main() {}

  /** Prints "solved" if all is well. */
  public static void main(String[] arguments) throws IOException {
    NativeRuntime.setBlasThreads(4);
    Matrix a = Matrix.ofRows(new double[][] {{-1, 3}, {0, -2}});
    Matrix x = Lyapunov.continuous(a).solve(Matrix.identity(2).negated()).x();
    List<String> mapped =
        Files.readAllLines(Path.of("/proc/self/maps")).stream()
            .filter(line -> line.matches(".*/lib[^/]*(blas|lapack|gfortran|quadmath|slicot)[^/]*"))
            .toList();
    String cache = System.getProperty("org.bytedeco.javacpp.cachedir");
    if (Math.abs(x.get(1, 1) - 1) > 1e-15
        || mapped.isEmpty()
        || !mapped.stream().allMatch(line -> line.contains(cache))) {
      throw new IllegalStateException("X is " + x + ", and these libraries are mapped: " + mapped);
    }
    System.out.println("solved");
  }
}
