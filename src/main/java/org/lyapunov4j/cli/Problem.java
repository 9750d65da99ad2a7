package org.lyapunov4j.cli;

import java.util.function.Function;
import org.lyapunov4j.Engine;
import org.lyapunov4j.internal.formats.models.Interpretation;

/** A computation that has been read from its files, for either engine, and how they were taken. */
record Problem(Function<Engine, Answer> computation, Interpretation interpretation) {}
