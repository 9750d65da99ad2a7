package consumer;

import java.io.IOException;
import java.nio.file.Path;
import org.lyapunov4j.io.ModelFile;

/** Saves a model in another format. */
public final class Convert {
  private Convert() {}

  /** The arguments are the model's file and the new one. */
  public static void main(String[] arguments) throws IOException {
    ModelFile.write(Path.of(arguments[1]), ModelFile.read(Path.of(arguments[0])));
  }
}
