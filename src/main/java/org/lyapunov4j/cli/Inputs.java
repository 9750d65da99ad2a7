package org.lyapunov4j.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.lyapunov4j.Matrix;
import org.lyapunov4j.io.MatrixFile;

/** The files of one command, each read once however many options name it. */
final class Inputs {
  private final Map<String, MatrixFile> files = new HashMap<>();

  /** Reads {@code FILE} or {@code FILE:NAME}. The default name is the option's letter. */
  Matrix matrix(String argument, String letter) throws IOException {
    int colon = argument.lastIndexOf(':');
    if (colon > 0
        && argument.substring(colon + 1).matches("\\w+")
        && !Files.exists(Path.of(argument))) {
      return file(argument.substring(0, colon)).matrix(argument.substring(colon + 1));
    }
    MatrixFile file = file(argument);
    // In a model's file the one variable present may well be the wrong one.
    boolean named =
        file.variables().size() > 1
            || (!file.variables().isEmpty() && argument.toLowerCase(Locale.ROOT).endsWith(".mat"));
    return named ? file.matrix(letter) : file.matrix();
  }

  MatrixFile file(String name) throws IOException {
    MatrixFile file = files.get(name);
    if (file == null) {
      file = MatrixFile.read(Path.of(name));
      files.put(name, file);
    }
    return file;
  }
}
