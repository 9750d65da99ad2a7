package org.lyapunov4j.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The small libraries of src/test/c, which take the place of parts of SLICOT or LAPACK. */
public final class StandIn {
  private StandIn() {}

  public static void build(String source, Path library, String... options)
      throws IOException, InterruptedException {
    List<String> command =
        new ArrayList<>(List.of("cc -shared -fPIC -Wall -Wextra -Werror -Inative".split(" ")));
    command.addAll(List.of("src/test/c/" + source, "-o", library.toString()));
    command.addAll(List.of(options));
    Process compiler = new ProcessBuilder(command).redirectErrorStream(true).start();
    assertThat(compiler.getInputStream()).isEmpty();
    assertThat(compiler.waitFor()).isZero();
  }
}
