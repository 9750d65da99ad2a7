/* What room.c and large_blocks.c share. */
#ifndef LARGE_BLOCKS_H
#define LARGE_BLOCKS_H

#include <stddef.h>

/* A huge page. A block counts as large from this size on. */
#define LARGE_BLOCK_BYTES ((size_t)2 << 20)

/* Frees the blocks that were kept for reuse. */
void lyap_release_kept_blocks(void);

#endif
