package org.lyapunov4j.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.module.ModuleDescriptor;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

/** What has been exported is for good: the classes, their members, and the command's flags. */
class ReleasedApiTest {
  private static final Path RECORD = Path.of("config/released-api.txt");
  private static final Path CLASSES = Path.of("target/classes");

  @Test
  void everyRecordedSignatureStillExists() throws Exception {
    Set<String> lost = new TreeSet<>(recorded());
    lost.removeAll(signatures());
    assertThat(lost).isEmpty();
  }

  @Test
  void everySignatureIsRecorded() throws Exception {
    Set<String> added = signatures();
    added.removeAll(recorded());
    assertThat(added)
        .withFailMessage(
            "If these are to be kept for good, add them to %s:%n%s",
            RECORD, String.join("\n", added))
        .isEmpty();
  }

  private static List<String> recorded() throws IOException {
    return Files.readAllLines(RECORD).stream()
        .filter(line -> !line.isBlank() && !line.startsWith("#"))
        .toList();
  }

  private static Set<String> signatures() throws IOException, ClassNotFoundException {
    Set<String> signatures = new TreeSet<>();
    ModuleDescriptor module =
        ModuleDescriptor.read(
            ByteBuffer.wrap(Files.readAllBytes(CLASSES.resolve("module-info.class"))));
    for (ModuleDescriptor.Exports exports : module.exports()) {
      try (Stream<Path> files = Files.list(CLASSES.resolve(exports.source().replace('.', '/')))) {
        for (String file : files.map(path -> path.getFileName().toString()).toList()) {
          if (!exports.isQualified() && file.endsWith(".class")) {
            addClass(
                Class.forName(exports.source() + "." + file.replace(".class", "")), signatures);
          }
        }
      }
    }
    addCommand(Lyap.commandLine(null), signatures);
    return signatures;
  }

  private static void addClass(Class<?> type, Set<String> signatures) {
    if (!isVisible(type.getModifiers())
        || (type.isMemberClass() && !isVisible(type.getEnclosingClass().getModifiers()))) {
      return;
    }
    List<String> lines =
        new ArrayList<>(
            List.of(type.toGenericString() + " extends " + type.getGenericSuperclass()));
    Stream.of(type.getGenericInterfaces())
        .forEach(face -> lines.add(type.getName() + " implements " + face.getTypeName()));
    Stream.of(type.getDeclaredFields())
        .filter(field -> isVisible(field.getModifiers()))
        .map(Field::toGenericString)
        .forEach(lines::add);
    Stream.of(type.getDeclaredConstructors())
        .filter(maker -> isVisible(maker.getModifiers()))
        .map(Constructor::toGenericString)
        .forEach(lines::add);
    Stream.of(type.getDeclaredMethods())
        .filter(method -> isVisible(method.getModifiers()))
        .map(Method::toGenericString)
        .forEach(lines::add);
    lines.forEach(
        line ->
            signatures.add(
                line.replaceAll(
                    "\\b(public |class"
                        + " (?=java|org.*Exception$)|org\\.lyapunov4j\\.|java\\.lang\\.)",
                    "")));
  }

  private static boolean isVisible(int modifiers) {
    return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
  }

  private static void addCommand(CommandLine command, Set<String> signatures) {
    String name = command.getCommandSpec().qualifiedName();
    command
        .getCommandSpec()
        .options()
        .forEach(
            option ->
                Stream.of(option.names())
                    .forEach(
                        flag -> signatures.add(name + " " + flag + " takes " + option.arity())));
    command
        .getCommandSpec()
        .positionalParameters()
        .forEach(parameter -> signatures.add(name + " " + parameter.paramLabel()));
    command.getSubcommands().values().forEach(each -> addCommand(each, signatures));
  }
}
