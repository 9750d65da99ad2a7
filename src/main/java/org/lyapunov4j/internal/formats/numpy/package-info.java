/** NumPy's .npy and .npz files. */
@NullMarked
package org.lyapunov4j.internal.formats.numpy;

import org.jspecify.annotations.NullMarked;
