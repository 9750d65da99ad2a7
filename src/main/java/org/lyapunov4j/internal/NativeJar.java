package org.lyapunov4j.internal;

/** A service with nothing to call. Providing it gets a native jar resolved on the module path. */
public interface NativeJar {}
