package org.lyapunov4j.internal.loading;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class NativeLibraryTest {
  @Test
  void aMissingSymbolIsBlamedOnTheReleaseOfOpenBlas() {
    Throwable failure =
        new ExceptionInInitializerError(
            new UnsatisfiedLinkError("liblyapunov4j.so: undefined symbol: dgges3_"));
    assertThat(NativeLibrary.explain(failure, "cache"))
        .contains("too old", "dgges3_", "<dependencyManagement>")
        .doesNotContain("cache");
  }
}
