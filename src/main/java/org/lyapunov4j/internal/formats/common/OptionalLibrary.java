package org.lyapunov4j.internal.formats.common;

import org.lyapunov4j.internal.loading.Versions;

/**
 * The dependencies that only some formats need. Each is touched only by the reader or writer of its
 * format, after its check here.
 */
public enum OptionalLibrary {
  MATLAB(
      "MATLAB files",
      "us.hebi.matlab.mat.format.Mat5",
      "us.hebi.matlab.mat:mfl-core",
      "us.hebi.matlab.mat.mfl.core"),
  HDF5("MATLAB 7.3 files", "io.jhdf.HdfFile", "io.jhdf:jhdf", "io.jhdf"),
  JSON(
      "JSON files",
      "com.google.gson.stream.JsonReader",
      "com.google.code.gson:gson",
      "com.google.gson");

  private final String files;
  private final String className;
  private final String artifact;
  private final String module;

  OptionalLibrary(String files, String className, String artifact, String module) {
    this.files = files;
    this.className = className;
    this.artifact = artifact;
    this.module = module;
  }

  /** Refuses with the dependency to add, if it is missing. */
  public void require() throws FormatException {
    try {
      Class.forName(className, false, OptionalLibrary.class.getClassLoader());
    } catch (ClassNotFoundException e) {
      String version = Versions.of(artifact.substring(artifact.indexOf(':') + 1));
      throw new FormatException(
          files
              + " need the optional dependency "
              + artifact
              + ":"
              + version
              + " (the module "
              + module
              + ")",
          e);
    }
  }
}
