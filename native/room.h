/* Whether there is memory for what OpenBLAS and the JVM cannot do without. */
#ifndef ROOM_H
#define ROOM_H

#include <stddef.h>

#define MEBIBYTE ((size_t)1 << 20)
/* Threaded OpenBLAS calls and the JVM itself make small allocations whose failure is fatal. */
#define HEADROOM_BYTES (32 * MEBIBYTE)

int lyap_has_room(size_t bytes);
/* Has OpenBLAS map this many buffers now, since it ends the process if it cannot map one later. Zero if they do not fit. */
int lyap_reserve_blas_buffers(int count);

#endif
