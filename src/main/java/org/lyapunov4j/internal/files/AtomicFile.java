package org.lyapunov4j.internal.files;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.UUID;

/** Replaces a file only once its successor is complete. */
public final class AtomicFile {
  /** What goes into the file. */
  public interface Content {
    /** Writes it all, and flushes whatever it wraps around the stream. */
    void writeTo(OutputStream out) throws IOException;
  }

  private AtomicFile() {}

  /** Fails if {@link #replace} is sure to, so that long work need not be done first. */
  public static void requireWritable(Path path) throws IOException {
    Path folder = path.toAbsolutePath().getParent();
    if (Files.isDirectory(path)) {
      throw new FileSystemException(path.toString(), null, "this is a folder, not a file");
    }
    if (folder == null || !Files.isDirectory(folder)) {
      throw new FileSystemException(path.toString(), null, "its folder does not exist");
    }
    if (!Files.isWritable(Files.exists(path) ? path : folder)) {
      throw new AccessDeniedException(path.toString());
    }
  }

  /** Writes beside the target, and then renames. Links are followed, and permissions kept. */
  public static void replace(Path path, Content content) throws IOException {
    requireWritable(path);
    boolean exists = Files.exists(path);
    if (exists && !Files.isRegularFile(path)) {
      // A device or a pipe must not be renamed over.
      write(path, content);
      return;
    }
    Path target = exists ? path.toRealPath() : path;
    Path draft = target.resolveSibling(".lyap-" + UUID.randomUUID() + ".tmp");
    try {
      write(draft, content);
      if (exists && Files.getFileAttributeView(target, PosixFileAttributeView.class) != null) {
        Files.setPosixFilePermissions(draft, Files.getPosixFilePermissions(target));
      }
      Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  private static void write(Path path, Content content) throws IOException {
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(path))) {
      content.writeTo(out);
    }
  }
}
