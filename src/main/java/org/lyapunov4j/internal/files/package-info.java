/** What the file formats and the command share: decoding text, and replacing a file safely. */
@NullMarked
package org.lyapunov4j.internal.files;

import org.jspecify.annotations.NullMarked;
