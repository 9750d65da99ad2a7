/* What the helper threads and the reference need of the gate. */
#ifndef GATE_H
#define GATE_H

/* Callers and helpers together. OpenBLAS has 128 buffers: its own threads keep up to 64, and reserving one more for us
   can take twice this number for a moment. */
#define MOST_SEATS 32

/* Grants up to `wanted` seats for helpers, of those that no caller needs. It never waits. */
int lyap_borrow_seats(int wanted);
void lyap_return_seats(int count);
/* SLICOT has no threads but OpenBLAS's, and gets them while its caller is the only one. */
void lyap_note_slicot(int is_running);

#endif
