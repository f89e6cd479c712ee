/* Matrix products by BLIS, which is opened only when a network is run.
 *
 * Of the fast BLAS libraries, BLIS is the one that needs nothing set for the whole process. Any
 * number of threads may call it at once, and it starts none of its own unless the environment asks.
 * OpenBLAS would need either a lock that all callers share, or its host's thread count changed. */
#ifndef PZS_GENERATE_LEARN_BLAS_H
#define PZS_GENERATE_LEARN_BLAS_H

#include <stdbool.h>

#define BLAS_LIBRARY "libblis.so.4"

/* The standard's own interface, which is Fortran's: by columns, and all by address. */
typedef void blas_sgemm(const char *transpose_a, const char *transpose_b, const int *m,
                        const int *n, const int *k, const float *alpha, const float *a,
                        const int *lda, const float *b, const int *ldb, const float *beta, float *c,
                        const int *ldc);

struct blas {
    void *library;
    blas_sgemm *sgemm;
};

/* Stored row by row, and then perhaps read with rows and columns exchanged. */
struct matrix {
    const float *at;
    int rows, columns;
    bool is_transposed;
};

static inline struct matrix transposed(struct matrix matrix)
{
    matrix.is_transposed = !matrix.is_transposed;
    return matrix;
}

/* False if the library is missing. Close it even then. */
bool blas_open(struct blas *blas);
void blas_close(struct blas *blas);
/* product = a b. Any thread may call it. */
void multiply(const struct blas *blas, struct matrix a, struct matrix b, float *product);

#endif
