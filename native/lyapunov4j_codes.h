/* The codes that Java, C and Fortran share. Macros only, so that Fortran can include this file. */
#ifndef LYAPUNOV4J_CODES_H
#define LYAPUNOV4J_CODES_H

/* Bits of the flags argument. */
#define FLAG_DISCRETE 1
#define FLAG_TRANSPOSED 2
/* There is an E. Without it the arrays e, t and z are not referenced. */
#define FLAG_GENERALIZED 4
/* The Schur form is an input. */
#define FLAG_FORM_SUPPLIED 8
/* The equation is that of the Schur form itself; q and z are not referenced. */
#define FLAG_TRIANGULAR 16
/* C is given by its lower triangle, not its upper one. */
#define FLAG_LOWER 32
/* C and X are given by their factors B and U. */
#define FLAG_FACTORS 64
#define FLAG_SHARP 128
#define FLAG_WANT_SOLUTION 256
#define FLAG_WANT_SEPARATION 512
#define FLAG_WANT_CONDITION 1024
#define FLAG_WANT_ERROR 2048
/* A supplied form came from an engine, or has been checked. A 2x2 block that rounding made real is then no fault. */
#define FLAG_FORM_TRUSTED 4096
/* The supplied form is that of the pencil in other units. q and z hold those units too, so z is there even without E. */
#define FLAG_SCALED 8192
/* Equilibration starts from a fit that ignores the given units. */
#define FLAG_UNIT_FREE 16384
/* A residual in extra precision is summed in three doubles, or in one, and not in two. */
#define FLAG_THREE_WORDS 32768
#define FLAG_ONE_WORD 65536
/* A sparse matrix is symmetric, and must be positive definite. */
#define FLAG_DEFINITE 131072
/* Its factors have tall columns, which are best treated in dense blocks. */
#define FLAG_SUPERNODAL 262144

/* Return values. */
#define STATUS_OK 0
/* Singular to working precision; the outputs hold a result all the same. */
#define STATUS_PERTURBED 1
/* Singular to working precision, and no finite result was found. */
#define STATUS_SINGULAR 2
#define STATUS_UNSTABLE 3
#define STATUS_NOT_QUASI_TRIANGULAR 4
#define STATUS_REAL_BLOCK 5
#define STATUS_NO_CONVERGENCE 6
#define STATUS_OVERFLOW 7
#define STATUS_UNDERFLOW 8
#define STATUS_NO_MEMORY 9
/* The reference returned an INFO that has no other status. */
#define STATUS_REFERENCE_FAILED 10
/* The reference library lacks the routine. */
#define STATUS_NO_ROUTINE 11
/* A shortcut leaves this equation to the general method. */
#define STATUS_DECLINED 12
/* A Riccati equation has a mode that is not stable and that no input reaches, or one that stays on the boundary. */
#define STATUS_UNREACHABLE 13
#define STATUS_MARGINAL 14

/* Zero-based slots of the report array. A slot that a call does not compute is left alone. */
#define REPORT_SCALE 0
#define REPORT_SEPARATION 1
#define REPORT_RCOND 2
#define REPORT_ERROR 3
/* The INFO of the routine of LAPACK or SLICOT that did the work. */
#define REPORT_INFO 4
#define REPORT_ROUTE 5
/* The distance of the eigenvalues from making the equation singular, in rounding errors of A and E. */
#define REPORT_GAP 6
/* The power of two by which a result is to be multiplied. */
#define REPORT_POWER 7
/* The power of two of the bound on the operator's norm. It comes with the gap. */
#define REPORT_NORM_POWER 8
#define REPORT_RESIDUAL 9
/* Where a supplied Schur form is at fault, counting from 1. */
#define REPORT_ROW 10
/* The number of states that a balancing resolves, or that a reduction keeps. */
#define REPORT_ORDER 11
/* How often a Riccati equation had to be tried again. */
#define REPORT_RETRIES 12
#define REPORT_LENGTH 13

/* Rounding moves a simple eigenvalue by its condition number. A REPORT_GAP above this allows for one of 1 / sqrt(eps). */
#define GAP_SAFE 100000000

/* How a Schur form was found. */
#define ROUTE_SUPPLIED 0
#define ROUTE_TRIANGULAR 1
#define ROUTE_SYMMETRIC 2
#define ROUTE_QR 3
#define ROUTE_DIVIDE_BY_E 4
#define ROUTE_DIVIDE_BY_A 5
#define ROUTE_QZ 6
#define ROUTE_CLASSIC_QZ 7
#define ROUTE_LAPACK_QR 8
#define ROUTE_SHIFTED 9

/* The instruction sets of the leaf kernel. */
#define KERNEL_BASELINE 0
#define KERNEL_AVX2 1
#define KERNEL_AVX512 2

#endif
