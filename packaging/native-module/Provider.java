package org.lyapunov4j.@platform@;

/** Marks this module as a jar of native libraries. */
public final class Provider implements org.lyapunov4j.internal.NativeJar {}
