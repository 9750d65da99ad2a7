package org.lyapunov4j.internal.formats;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the files of a model that has one for each matrix. */
final class Folders {
  private static final Pattern NAMED_FOR_MATRIX =
      Pattern.compile("([A-Za-z]\\w*)\\.(?i:mtx|mm|npy|mat|csv|tsv|txt|dat)(?i:\\.gz)?");

  /** The Oberwolfach collection gives the letter as the extension. */
  private static final Pattern NAMED_FOR_MODEL =
      Pattern.compile("(.+)\\.([ABCDEKM])(?i:\\.mtx)?(?i:\\.gz)?");

  /** A file, and the name of the variable that it holds. */
  record Member(String name, Path file) {}

  private Folders() {}

  /**
   * The members of a folder. For {@code name} or {@code name.A}, those of that model. Nothing for
   * any other path.
   */
  static Optional<List<Member>> members(Path path) throws IOException {
    if (Files.isDirectory(path)) {
      return Optional.of(list(path).stream().flatMap(file -> member(file).stream()).toList());
    }
    String stem = Files.exists(path) ? stem(path) : String.valueOf(path.getFileName());
    Path folder = path.resolveSibling("");
    if (stem == null || !Files.isDirectory(folder)) {
      return Optional.empty();
    }
    List<Member> members =
        list(folder).stream()
            .filter(file -> stem.equals(stem(file)))
            .flatMap(file -> member(file).stream())
            .toList();
    return members.size() > 1 ? Optional.of(members) : Optional.empty();
  }

  private static List<Path> list(Path folder) throws IOException {
    try (Stream<Path> listed = Files.list(folder)) {
      return listed.sorted().toList();
    }
  }

  private static @Nullable String stem(Path file) {
    Matcher name = NAMED_FOR_MODEL.matcher(String.valueOf(file.getFileName()));
    return name.matches() ? name.group(1) : null;
  }

  /** The files of one model become the fields of a struct, so that a folder may hold several. */
  private static Optional<Member> member(Path file) {
    Matcher matrix = NAMED_FOR_MATRIX.matcher(String.valueOf(file.getFileName()));
    Matcher model = NAMED_FOR_MODEL.matcher(String.valueOf(file.getFileName()));
    if (matrix.matches()) {
      return Optional.of(new Member(matrix.group(1), file));
    }
    return model.matches()
        ? Optional.of(
            new Member(model.group(1).replaceAll("\\W", "_") + "." + model.group(2), file))
        : Optional.empty();
  }
}
