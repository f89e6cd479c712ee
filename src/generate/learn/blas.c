#include "generate/learn/blas.h"

#include "base/thread_pool.h"

#include <dlfcn.h>
#include <string.h>

/* A serial OpenBLAS hands out its buffers with no lock. They belong to the whole process, and so
 * must the lock that we put round them. */
static atomic_bool buffers_are_taken;

/* `function` is the address of a pointer to a function, which C cannot assign from dlsym. */
static bool find_function(void *library, const char *name, void *function)
{
    void *address = dlsym(library, name);
    memcpy(function, &address, sizeof address);
    return address != NULL;
}

bool blas_open(struct blas *blas)
{
    int (*get_parallel)(void);
    void (*set_threads)(int);
    *blas = (struct blas){.library = dlopen(BLAS_LIBRARY, RTLD_NOW | RTLD_NODELETE)};
    if (!blas->library || !find_function(blas->library, "cblas_sgemm", &blas->sgemm) ||
        !find_function(blas->library, "openblas_get_parallel", &get_parallel) ||
        !find_function(blas->library, "openblas_set_num_threads", &set_threads))
        return false;
    blas->needs_lock = !get_parallel();
    /* Its own threads would only fight ours, and make sums depend on their number. */
    set_threads(1);
    return true;
}

void blas_close(struct blas *blas)
{
    if (blas->library)
        dlclose(blas->library);
    blas->library = NULL;
}

void multiply(const struct blas *blas, struct matrix a, struct matrix b, float *product)
{
    int rows = a.is_transposed ? a.columns : a.rows, inner = a.is_transposed ? a.rows : a.columns,
        columns = b.is_transposed ? b.rows : b.columns;
    if (blas->needs_lock)
        spin_lock(&buffers_are_taken);
    blas->sgemm(CblasRowMajor, a.is_transposed ? CblasTrans : CblasNoTrans,
                b.is_transposed ? CblasTrans : CblasNoTrans, rows, columns, inner, 1, a.at,
                a.columns, b.at, b.columns, 0, product, columns);
    if (blas->needs_lock)
        spin_unlock(&buffers_are_taken);
}
