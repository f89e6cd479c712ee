/* Matrix products by OpenBLAS. It is slow to load, so it is opened only when a network is run. */
#ifndef PZS_GENERATE_LEARN_BLAS_H
#define PZS_GENERATE_LEARN_BLAS_H

#include <cblas.h>
#include <stdbool.h>

#define BLAS_LIBRARY "libopenblas.so.0"

struct blas {
    void *library;
    __typeof__(cblas_sgemm) *sgemm;
    bool needs_lock;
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
