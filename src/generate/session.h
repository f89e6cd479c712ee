/* The shared code's own side of a generation, which constructions and choosers do not see. */
#ifndef PZS_GENERATE_SESSION_H
#define PZS_GENERATE_SESSION_H

#include "base/thread_pool.h"
#include "generate/shortlist.h"
#include "pzs/analyze.h"

#define SECONDS_TO_FINISH 0.5 /* After the caller has stopped the work. */

struct named_role {
    const char *name; /* It does not end with a zero byte. */
    size_t length;
    int_vec objects;
    bool was_asked_for;
};

struct objective {
    int measure; /* -1 if the user named none, until the construction is open. */
    pzs_model *model;
    bool has_target;
    double low, high;
    struct verdict_slot *known; /* A hash table of the boards that have been measured. */
    size_t known_count, known_room;
};

struct session {
    struct generation shown;
    const struct method *method;
    pzs_board *first_level;
    VEC(struct named_role) roles;
    double started, time_limit;
    double deadline; /* For the runs, on the clock; 0 for none. */
    uint64_t runs;   /* Of all shards; 0 for no end. */
    bool ignores_stop;

    atomic_uint_fast64_t next_turn, work, finished_runs;
    _Atomic double least_kept_score, next_report, stopped_at;
    atomic_bool is_interrupted;
    _Atomic pzs_status status;

    pthread_mutex_t mutex; /* For the rest. */
    struct objective objective;
    struct shortlist shortlist;
    pzs_generate_progress progress;
    char stage[128];
    struct text refusal, notes;
    bool is_misfit, has_new_levels;
    double next_showing;
};

/* A worker, with what only the shared code needs. A worker that is dealt runs is the start of one.
 */
struct worker_record {
    struct worker worker;
    uint64_t offers; /* In this run. */
    int *steps;      /* Room for play_out. */
};

_Static_assert(offsetof(struct session, shown) == 0 && offsetof(struct worker_record, worker) == 0,
               "each is reached by a cast from its first member");

static inline struct session *session_of(const struct generation *generation)
{
    return (struct session *)generation;
}

/* Whether a failure has been recorded. The first is kept, and stops the work. */
bool note_status(struct session *session, pzs_status status);
/* The best levels as they stand. The caller holds the mutex, or is alone. */
pzs_generated show_results(struct session *session);
/* For a solver's on_progress, with the session as its context. */
bool on_solver_progress(void *session, pzs_progress *progress);

/* The same, with some grace after a stop: to solve the best so far, and then to measure it. */
bool may_solve_on(void *session, pzs_progress *progress);
bool may_finish_on(void *session, pzs_progress *progress);

/* Reads the objective's parameters; then, once the construction is open, settles on one. */
pzs_status read_objective(struct session *session);
void settle_objective(struct session *session);
/* A score against a target hides the measure's value, so that is added as a fact. */
pzs_status add_objective_value(struct session *session, struct entry *entry);
void objective_release(struct objective *objective);

/* Measures the entry's difficulty, and tries for a shortest solution, until the clock says
 * `deadline`, if that is not 0. */
pzs_status finish_entry(struct session *session, struct entry *entry, double deadline);

#endif
