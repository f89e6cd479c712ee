/* Samples and judges levels on all cores.
 *
 * Samples are judged out of order, but are made and taken into the pool in order, a fixed number
 * apart. So what each one is, and how long it may be searched, does not depend on timing. */
#ifndef PZS_GENERATE_TRANSFORM_SAMPLER_H
#define PZS_GENERATE_TRANSFORM_SAMPLER_H

#include "base/thread_pool.h"
#include "generate/transform/mutator.h"
#include "generate/transform/pool.h"

struct ticket {
    struct proposal *proposal;
    struct demands demands; /* It owns their moves. */
    bool is_judged;
};

struct sampler {
    const pzs_board *board;
    const struct proposal *original; /* NULL unless it has been measured. */
    const pzs_transform_options *options;
    struct mutator mutator;
    struct judge judge;
    struct pool pool;
    int threads;
    double started;
    atomic_bool is_interrupted;

    pthread_mutex_t mutex; /* For the rest, and the pool. */
    pthread_cond_t has_news;
    struct arena arena;
    struct ticket *tickets; /* A ring. */
    struct proposal **best; /* Room for a report. */
    uint64_t lead, issued, taken, merged;
    uint64_t drawn, repeats; /* Samples made, and how many of the last were not new. */
    uint64_t *seen, seen_count, seen_room; /* Hashes of boards. */
    uint64_t least_states, spent_states;
    pzs_tally tally;
    double next_report;
    bool is_exhausted;
    pzs_status status;
};

/* It must not be moved afterwards. Release it even if that fails. */
pzs_status sampler_init(struct sampler *sampler, const pzs_board *board,
                        const pzs_transform_options *options);
void sampler_release(struct sampler *sampler);
/* Until the judge's deadline, the count of samples, or the target. */
pzs_status sampler_run(struct sampler *sampler);

#endif
