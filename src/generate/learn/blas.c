#include "generate/learn/blas.h"

#include <dlfcn.h>
#include <string.h>

bool blas_open(struct blas *blas)
{
    /* It keeps its buffers for the next caller, and unloading it would lose them. */
    *blas = (struct blas){.library = dlopen(BLAS_LIBRARY, RTLD_NOW | RTLD_NODELETE)};
    void *address = blas->library ? dlsym(blas->library, "sgemm_") : NULL;
    memcpy(&blas->sgemm, &address, sizeof address); /* C cannot assign it to a function pointer. */
    return address != NULL;
}

void blas_close(struct blas *blas)
{
    if (blas->library)
        dlclose(blas->library);
    blas->library = NULL;
}

/* Read by columns, each matrix is its transpose, and the transpose of a b is b' a'. */
void multiply(const struct blas *blas, struct matrix a, struct matrix b, float *product)
{
    const float one = 1, zero = 0;
    int rows = a.is_transposed ? a.columns : a.rows, inner = a.is_transposed ? a.rows : a.columns,
        columns = b.is_transposed ? b.rows : b.columns;
    blas->sgemm(b.is_transposed ? "T" : "N", a.is_transposed ? "T" : "N", &columns, &rows, &inner,
                &one, b.at, &b.columns, a.at, &a.columns, &zero, product, &columns);
}
