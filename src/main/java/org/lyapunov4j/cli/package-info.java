/** The {@code lyap} command: its subcommands, and how they read their files. */
@NullMarked
package org.lyapunov4j.cli;

import org.jspecify.annotations.NullMarked;
