package org.lyapunov4j.internal.formats.common;

import java.io.IOException;
import org.lyapunov4j.internal.loading.Versions;

/**
 * The dependencies that only some formats need. Each is touched only by the reader or writer of its
 * format, through {@link #use}.
 */
public enum OptionalLibrary {
  MATLAB(
      "MATLAB files",
      "us.hebi.matlab.mat.format.Mat5",
      "us.hebi.matlab.mat:mfl-core",
      "us.hebi.matlab.mat.mfl.core"),
  HDF5(
      "MATLAB 7.3 files",
      "io.jhdf.HdfFile",
      "io.jhdf:jhdf",
      "io.jhdf,org.slf4j,org.apache.commons.lang3,com.ning.compress.lzf"),
  JSON(
      "JSON files",
      "com.google.gson.stream.JsonReader",
      "com.google.code.gson:gson",
      "com.google.gson");

  /** What a reader or writer does with its library. */
  public interface Work<T, E extends IOException> {
    /** May fail as the format does. */
    T run() throws E;
  }

  private final String files;
  private final String className;
  private final String artifact;
  private final String modules;

  OptionalLibrary(String files, String className, String artifact, String modules) {
    this.files = files;
    this.className = className;
    this.artifact = artifact;
    this.modules = modules;
  }

  /**
   * Refuses with the dependency to add, if it is missing. The application chooses the version, so
   * it may also lack a class or a method that the work needs.
   */
  public <T, E extends IOException> T use(Work<T, E> work) throws E, FormatException {
    try {
      Class.forName(className, false, OptionalLibrary.class.getClassLoader());
      return work.run();
    } catch (ClassNotFoundException e) {
      throw new FormatException(need(), e);
    } catch (LinkageError e) {
      throw tooOld(e);
    }
  }

  /** The refusal for a failure that the version of our build does not have. */
  public FormatException tooOld(Throwable failure) {
    return new FormatException(
        need() + ". The one that is there is too old, or lacks a dependency of its own: " + failure,
        failure);
  }

  private String need() {
    return files
        + " need the optional dependency "
        + artifact
        + ":"
        + Versions.of(artifact.substring(artifact.indexOf(':') + 1))
        + " (on the module path, --add-modules "
        + modules
        + ")";
  }
}
