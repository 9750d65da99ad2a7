package org.lyapunov4j.internal;

import org.bytedeco.javacpp.annotation.NoException;
import org.bytedeco.javacpp.annotation.Platform;
import org.bytedeco.javacpp.annotation.Properties;
import org.bytedeco.javacpp.presets.javacpp;
import org.bytedeco.javacpp.tools.Info;
import org.bytedeco.javacpp.tools.InfoMap;
import org.bytedeco.javacpp.tools.InfoMapper;

/** Tells JavaCPP how to generate {@code Bindings} from the C header. */
@Properties(
    inherit = javacpp.class,
    target = "org.lyapunov4j.internal.Bindings",
    value =
        @Platform(
            define = "STRING_BYTES_CHARSET \"UTF-8\"",
            include = {"lyapunov4j_codes.h", "lyapunov4j.h"},
            link = "lyapunov4j"))
@NoException
public class BindingsPreset implements InfoMapper {
  /** For JavaCPP. */
  public BindingsPreset() {}

  @Override
  public void map(InfoMap infoMap) {
    // Arrays cross as the addresses that Staging hands out.
    infoMap.put(new Info("double").cast().valueTypes("double").pointerTypes("long"));
    infoMap.put(new Info("int").cast().valueTypes("int").pointerTypes("long"));
    infoMap.put(new Info("const char").valueTypes("byte").pointerTypes("String"));
  }
}
