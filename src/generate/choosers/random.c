/* The random chooser. A run is one level, with every step drawn by the construction's odds. */
#include "generate/frame.h"

static void make_one_level(struct worker *worker)
{
    if (!worker->chooser_scratch && !(worker->chooser_scratch = new_state(worker)))
        return;
    void *state = worker->chooser_scratch;
    worker->generation->construction->start(worker, state);
    if (worker->status == PZS_OK)
        play_out(worker, state);
    if (worker->status == PZS_OK)
        offer_state(worker, state, score_state(worker, state));
    keep_working(worker->generation, 1);
}

const struct chooser random_chooser = {.work_name = "levels", .run = make_one_level};
