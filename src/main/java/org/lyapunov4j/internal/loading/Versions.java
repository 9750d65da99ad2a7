package org.lyapunov4j.internal.loading;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Properties;

/** The versions that the build recorded. */
public final class Versions {
  private Versions() {}

  /** The version of one of our artifacts or bytedeco's. */
  public static String of(String artifact) {
    Properties versions = new Properties();
    try (InputStream in = Versions.class.getResourceAsStream("versions.properties")) {
      if (in != null) {
        versions.load(in);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return versions.getProperty(artifact, "unknown");
  }
}
