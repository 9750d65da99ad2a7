/*
 * The native interface, from which JavaCPP generates the bindings.
 *
 * Matrices are column-major without padding, n >= 1, and every referenced entry is finite: the Java layer has checked
 * all that. A function that returns an int returns a STATUS code, unless it says otherwise.
 *
 * A Schur form is the five arrays s, t, q, z and eigenvalues (n by 3). Without FLAG_FORM_SUPPLIED, s and t hold A and E
 * on entry, and all five are outputs.
 */
#ifndef LYAPUNOV4J_H
#define LYAPUNOV4J_H

#include "lyapunov4j_codes.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The default engine: fortran/binding. */

/* Computes the form, or checks a supplied one and reads its eigenvalues. */
int lyapunov4j_schur(int flags, int n, double* s, double* t, double* q, double* z, double* eigenvalues,
                      double* report);
/* STATUS_PERTURBED if the equation of a valid form is singular to working precision. */
int lyapunov4j_test_singularity(int flags, int n, const double* s, const double* t, const double* eigenvalues,
                                double* report);
/* SB03MD and SG03AD. */
int lyapunov4j_solve(int flags, int n, double* s, double* t, double* q, double* z, double* eigenvalues,
                     const double* c, double* x, double* report);
/* SB03OD and SG03BD. op(B) is m by n. */
int lyapunov4j_factor(int flags, int n, int m, double* s, double* t, double* q, double* z, double* eigenvalues,
                      const double* b, double* u, double* report);
/* SB03QD, SB03SD and their extensions. REPORT_SCALE is an input. */
int lyapunov4j_estimate(int flags, int n, int m, double* s, double* t, double* q, double* z, double* eigenvalues,
                        const double* a, const double* e, const double* c, const double* x, double* report);
/* The relative residual, in REPORT_ERROR. */
int lyapunov4j_residual(int flags, int n, int m, const double* a, const double* e, const double* c, const double* x,
                        double* report);
/* r 2^REPORT_POWER is the residual of x + change, computed in extra precision. change is NULL, or n by 2n:
   the sum of its two halves. */
int lyapunov4j_extended_residual(int flags, int n, int m, const double* a, const double* e, const double* c,
                                 const double* x, const double* change, double* r, double* report);
/* The powers of two (n by 2) for the rows and for the columns that equilibrate the pencil. Destroys a and e. */
int lyapunov4j_equilibrate(int flags, int n, double* a, double* e, double* powers);
/* x = op(u)' op(u). Destroys u. */
int lyapunov4j_square(int flags, int n, double* u, double* x);
/* The singular values of left e right, where left is m by n and m >= 1. right is upper triangular, and with an e so is
   left. Destroys the three. */
int lyapunov4j_singular_values(int flags, int n, int m, double* left, double* e, double* right, double* values);
/* The errors of the singular values of left e right, from those of left' left and right right', which are
   the sums of two halves too. errors is n by 2, and its second column gets the values. The errors hold if the two given
   ones are right to the two tolerances, relative to their largest entries. Destroys the five. */
int lyapunov4j_hankel_errors(int n, double* left, double* e, double* right, double* left_error, double* right_error,
                             double* errors, double* tolerances);

/*
 * Sylvester equations, op(A)' X op(F) + op(E)' X op(B) = C and op(A)' X op(B) - X = C:
 * fortran/binding/sylvester_interface.f90. The functions are those above, for an X of any shape.
 *
 * sides describes (A, E) and then (B, F), each by nine 64-bit words: its flags and its order, and the addresses of a, e,
 * s, t, q, z and eigenvalues. The forms are the default engine's. Flags for the whole call are among the first side's.
 */

/* Without c and x, it only tests for singularity. */
int lyapunov4j_sylvester_solve(const double* sides, const double* c, double* x, double* report);
int lyapunov4j_sylvester_estimate(const double* sides, const double* c, const double* x, double* report);
int lyapunov4j_sylvester_residual(const double* sides, const double* c, const double* x, double* report);
int lyapunov4j_sylvester_extended_residual(const double* sides, const double* c, const double* x, const double* change,
                                           double* r, double* report);
/* For A X + X B = C or A X B - X = C with a small B, of order m. The first replaces a by its Hessenberg form and reflectors,
   and the second x, which holds C, by X. */
int lyapunov4j_hessenberg_prepare(int flags, int n, int m, double* a, double* tau, const double* b, double* report);
int lyapunov4j_hessenberg_solve(int flags, int n, int m, const double* a, const double* tau, const double* b, double* x,
                                double* report);

/* Model reduction: fortran/binding/systems_interface.f90. */

/* c = op(a) b, which is m by n. */
int lyapunov4j_multiply(int flags, int m, int n, int k, const double* a, const double* b, double* c);
/* x = a \ b, which is n by m, and not finite if a is singular. */
int lyapunov4j_divide(int n, int m, const double* a, const double* b, double* x);
/* The upper triangle of a, which is m by n with m >= n, becomes the R of its QR factorization. */
int lyapunov4j_triangularize(int m, int n, double* a);
/* order (n by 2) gets the columns of a by falling independence, and the size of what each adds. Destroys a. */
int lyapunov4j_order_columns(int m, int n, double* a, double* order);
/* target = left middle right - target, in two words or with FLAG_THREE_WORDS. target is m by n, and middle is k by k or NULL. */
int lyapunov4j_product_error(int flags, int m, int n, int k, const double* left, const double* middle,
                             const double* right, double* target);
/* Brings the eigenvalues whose entry of leading is not zero to the front. STATUS_SINGULAR if two cannot be swapped. */
int lyapunov4j_reorder(int flags, int n, double* s, double* t, double* q, double* z, const double* leading);
/* c (z e - a) \ b for each complex point z, a row of points. m may be zero. With FLAG_FORM_SUPPLIED it solves by the
   triangular form left' (a, e) right = (s, t), where t may be NULL. Otherwise it solves by Gaussian elimination, and right
   is one column with the units of the states. fortran/systems/transfer_function.f90 describes the three outputs. */
int lyapunov4j_respond(int flags, int n, int m, int p, int count, const double* a, const double* e, const double* s,
                       const double* t, const double* left, const double* right, const double* b, const double* c,
                       const double* points, double* values, double* errors, double* contractions);
/* Turns the leading REPORT_ORDER columns of two Gramian factors into the bases of a balanced realization. Destroys e.
   REPORT_ERROR is what the rounding of their product can do to a value. */
int lyapunov4j_balancing_bases(int flags, int n, double* left, double* e, double* right, double* values,
                               double* report);

/*
 * Riccati equations and sampling: fortran/binding/control_interface.f90. B and S are n by m, and m may be zero. e, s and
 * update may be NULL. gain gets K, and update (R + B'XB) \ B'X, both m by n.
 */

/* STATUS_UNREACHABLE or STATUS_MARGINAL, with the two parts of the eigenvalue in mode, or STATUS_NO_CONVERGENCE if it finds
   neither a solution nor an obstacle. */
int lyapunov4j_riccati_solve(int flags, int n, int m, const double* a, const double* b, const double* q, const double* r,
                             const double* e, const double* s, double* x, double* gain, double* update, double* mode,
                             double* report);
/* The gains and the residual of a given x. If the flags ask for figures, also those and the gap, or STATUS_UNSTABLE if x
   does not stabilize. */
int lyapunov4j_riccati_judge(int flags, int n, int m, const double* a, const double* b, const double* q, const double* r,
                             const double* e, const double* s, const double* x, double* gain, double* update,
                             double* report);
/* loop (n by 2n) gets the closed loop of the exact solution in two bases, where rounding may hardly move its poles. */
int lyapunov4j_riccati_closed_loop(int flags, int n, int m, const double* a, const double* b, const double* q,
                                   const double* r, const double* e, const double* s, double* loop);
/* answer gets 1 if the symmetric a, scaled to a unit diagonal, has no eigenvalue under -tolerance, and otherwise 0. */
int lyapunov4j_test_semidefinite(int n, const double* a, double tolerance, double* answer);
/* Replaces a and b by those of the samples under a zero-order hold. */
int lyapunov4j_hold_input(int n, int m, double* a, const double* e, double* b, double time);
/* The controllability Gramian over a positive time, or with FLAG_DISCRETE over so many steps. */
int lyapunov4j_finite_gramian(int flags, int n, int m, const double* a, const double* e, const double* b, double horizon,
                              double* gramian);

/* Complex matrices of order n, each entry a real and then an imaginary part: fortran/binding/complex_interface.f90. */

/* top becomes the R of the QR factorization of two upper triangles, one above the other. Its diagonal is real. */
int lyapunov4j_complex_triangle(int n, double* top, double* bottom);
/* values gets the n alphas, and then the betas, of which only the real parts count. a and e are destroyed. */
int lyapunov4j_complex_eigenvalues(int flags, int n, double* a, double* e, double* values);

/*
 * Sparse matrices: native/sparse and fortran/binding/sparse_interface.f90. Each is square, and is given by the starts of
 * its columns, the rising rows in each, and the values. Indices count from zero.
 */

/* order gets the states in an order that keeps the factors sparse. cost gets the entries and the multiplications of a
   Cholesky factor in that order. The pattern is symmetric, and has the diagonal. */
int lyapunov4j_sparse_order(int n, const int* starts, const int* rows, double* order, double* cost);
/* The address of a factorization in the given order, or else a status with a minus sign. That is STATUS_SINGULAR if a
   pivot is zero or, with FLAG_DEFINITE, not positive. A definite matrix gets Cholesky's method, or with FLAG_SUPERNODAL
   an LU factorization without pivoting. imaginary may be NULL. */
long long lyapunov4j_sparse_factor(int flags, int n, const int* starts, const int* rows, const double* real,
                                   const double* imaginary);
/* x = op(matrix) \ x. x has m columns. For a complex matrix their imaginary parts follow, as m more. */
int lyapunov4j_sparse_solve(int flags, long long factorization, int m, double* x);
void lyapunov4j_sparse_release(long long factorization);
/* As lyapunov4j_equilibrate. Neither matrix holds a zero, and a pencil needs FLAG_DISCRETE. */
int lyapunov4j_sparse_equilibrate(int flags, int n, const int* a_starts, const int* a_rows, double* a, const int* e_starts,
                                  const int* e_rows, double* e, double* powers);

/* The reference engine: reference.c and reference_riccati.c. Every call goes through Java's ReferenceLibrary.alone. */

/* NULL on success, or else the reason. Once one library is open, it stays. Text is in UTF-8. */
const char* lyapunov4j_reference_open(const char* file);
/* The file that was opened. */
const char* lyapunov4j_reference_file(void);
int lyapunov4j_reference_solve(int flags, int n, double* s, double* t, double* q, double* z, double* eigenvalues,
                               const double* c, double* x, double* report);
int lyapunov4j_reference_factor(int flags, int n, int m, double* s, double* t, double* q, double* z,
                                double* eigenvalues, const double* b, double* u, double* report);
/* Standard equations with C and X only. */
int lyapunov4j_reference_estimate(int flags, int n, double* s, double* q, const double* a, const double* c, double* x,
                                  double* report);
/* SB04MD or SB04QD. x holds C on entry. Destroys a and b. */
int lyapunov4j_reference_sylvester(int flags, int n, int m, double* a, double* b, double* x, double* report);
/* AB09AD, or with a d AB09BD, in place. It may choose a lower REPORT_ORDER. */
int lyapunov4j_reference_truncate(int flags, int n, int m, int p, int order, double* a, double* b, double* c, double* d,
                                  double* values, double* report);
/* AB13DD. e may be NULL. peak gets the gain and the frequency, each as a numerator and a denominator. */
int lyapunov4j_reference_peak(int flags, int n, int m, int p, double* a, double* e, double* b, double* c, double* d,
                              double tolerance, double* peak, double* report);
/* SB02OD, or with an e SG02AD. s may be NULL. */
int lyapunov4j_reference_riccati(int flags, int n, int m, double* a, double* b, double* q, double* r, double* e, double* s,
                                 double* x, double* report);

/* The process: gate.c, room.c and runtime.c. */

/* The JVM's count of processors. Unlike OpenBLAS's, it heeds a container's quota. */
void lyapunov4j_note_processors(int count);
/* Waits for a seat inside OpenBLAS, and has a buffer mapped for it. Every call that computes comes between a successful
   enter and its leave. */
int lyapunov4j_enter(void);
void lyapunov4j_leave(void);
/* Waits until no one else has the reference. */
void lyapunov4j_take_reference(void);
void lyapunov4j_release_reference(void);
/* An address, or zero when memory has run out. */
long long lyapunov4j_allocate(long long count);
void lyapunov4j_release(long long address);
/* STATUS_NO_MEMORY unless so many bytes can be mapped, with room left over for OpenBLAS and the JVM. */
int lyapunov4j_probe_room(long long bytes);
/* The KERNEL code in use: the best that the processor runs, or a lesser one named by LYAPUNOV4J_KERNEL. */
int lyapunov4j_kernel(void);
/* The most threads that one call may use. */
int lyapunov4j_blas_threads(void);
/* Waits until no caller is inside. */
int lyapunov4j_set_blas_threads(int count);
const char* lyapunov4j_blas_config(void);
const char* lyapunov4j_blas_kernel(void);

#ifdef __cplusplus
}
#endif

#endif
