package consumer;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import org.lyapunov4j.io.ModelFile;

/** Prints the two largest Hankel singular values of a model. */
public final class Hankel {
  private Hankel() {}

  /** The argument is the model's file. */
  public static void main(String[] arguments) throws IOException {
    double[] values = ModelFile.read(Path.of(arguments[0])).hankelSingularValues();
    System.out.printf(Locale.ROOT, "%.8f %.8f%n", values[0], values[1]);
  }
}
