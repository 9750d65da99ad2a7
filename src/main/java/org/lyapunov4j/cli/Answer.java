package org.lyapunov4j.cli;

import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.Accuracy;
import org.lyapunov4j.Estimator;
import org.lyapunov4j.Matrix;

/**
 * What one engine found. Only the matrix has been computed so far.
 *
 * @param comparable what two right answers have in common; factors of one X can differ widely
 * @param accuracy by the given estimator, or for null by the default one
 */
record Answer(
    Matrix matrix,
    Supplier<Matrix> comparable,
    DoubleSupplier residual,
    Function<@Nullable Estimator, Accuracy> accuracy) {}
