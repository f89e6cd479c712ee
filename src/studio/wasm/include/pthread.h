/* Threads, for a WebAssembly instance that has only one. Sharing memory between workers needs
 * headers that a plain file host does not send. No thread can be created, which libpzs takes as it
 * does on any system that is short of threads, so no lock is ever contended. */
#ifndef PZS_STUDIO_WASM_PTHREAD_H
#define PZS_STUDIO_WASM_PTHREAD_H

#include <errno.h>
#include <sys/types.h>

#define pthread_t int
#define pthread_mutex_t int
#define pthread_cond_t int
#define PTHREAD_MUTEX_INITIALIZER 0

static inline int pthread_nothing(const void *object)
{
    (void)object;
    return 0;
}

#define pthread_create(thread, attributes, start, argument) ((void)(start), EAGAIN)
#define pthread_join(thread, result) pthread_nothing(&(thread))
#define pthread_mutex_init(mutex, attributes) pthread_nothing(mutex)
#define pthread_mutex_destroy(mutex) pthread_nothing(mutex)
#define pthread_mutex_lock(mutex) pthread_nothing(mutex)
#define pthread_mutex_trylock(mutex) pthread_nothing(mutex)
#define pthread_mutex_unlock(mutex) pthread_nothing(mutex)
#define pthread_cond_init(condition, attributes) pthread_nothing(condition)
#define pthread_cond_destroy(condition) pthread_nothing(condition)
#define pthread_cond_signal(condition) pthread_nothing(condition)
#define pthread_cond_broadcast(condition) pthread_nothing(condition)
#define pthread_cond_wait(condition, mutex) pthread_nothing(condition)

#endif
