/* Scores levels by a measure of `analyze`, or by a construction's own objective.
 *
 * A measure takes a search, and choosers often reach the same board again, so results are cached by
 * the board's hash. A collision could only misjudge a score: whether a level is solvable is settled
 * by replay, in offer.c. A search that a stop has cut short is not cached. */
#include "generate/parameters.h"
#include "generate/session.h"
#include "generate/transform/mutator.h"

enum {
    DEFAULT_STATES = 200000, /* Keeps one unsolved candidate from using up a short run. */
    LEAST_ROOM = 1024,
    MOST_ROOM = 1 << 23, /* 200 MB of slots. */
};

struct verdict_slot {
    uint64_t hash; /* 0 if it is empty. */
    double value;  /* Or NO_SCORE. */
    pzs_verdict verdict;
};

static void read_measure(struct session *session)
{
    struct generation *generation = &session->shown;
    const char *name = parameter_text(generation, "objective", NULL);
    session->objective.measure = name ? pzs_measure_find(name) : -1;
    if (!name || session->objective.measure >= 0)
        return;
    struct text names = {0};
    for (int i = 0; i < pzs_measure_count(); i++)
        text_printf(&names, "%s%s", i ? ", " : "", pzs_measure_name(i));
    generation->arena.failed |= names.failed;
    refuse(generation, "--objective needs a measure, not '%s': one of %s", name,
           names.bytes ? names.bytes : "");
    text_release(&names);
}

static pzs_status read_model(struct session *session)
{
    struct objective *objective = &session->objective;
    size_t length;
    const char *text = parameter_text(&session->shown, "model", &length);
    if (!text)
        return PZS_OK;
    if (objective->measure >= 0 && objective->measure != PZS_MEASURE_PREDICTED)
        return refuse(&session->shown, "--model is an objective itself; leave out --objective");
    objective->measure = PZS_MEASURE_PREDICTED;
    pzs_diags *diags = pzs_diags_new();
    pzs_status status =
        diags ? pzs_model_read(text, length, diags, &objective->model) : PZS_NO_MEMORY;
    const pzs_diag *cause = status == PZS_BAD_ARGUMENT ? pzs_diags_at(diags, 0) : NULL;
    if (cause)
        refuse(&session->shown, "model:%d: %s", cause->line, cause->message);
    pzs_diags_free(diags);
    return status;
}

static void read_target(struct session *session)
{
    struct objective *objective = &session->objective;
    const char *text = parameter_text(&session->shown, "target", NULL), *rest = text;
    if (!text)
        return;
    objective->has_target = read_number(&rest, &objective->low);
    objective->high = objective->low;
    if (objective->has_target && *rest == '-') {
        rest++;
        objective->has_target = read_number(&rest, &objective->high);
    }
    if (!objective->has_target || *rest || objective->low > objective->high)
        refuse(&session->shown, "--target needs a number or a range such as 20-30, not '%s'", text);
}

pzs_status read_objective(struct session *session)
{
    session->shown.max_states =
        (uint64_t)parameter_int(&session->shown, "max-states", DEFAULT_STATES, 1, 1000000000);
    read_measure(session);
    read_target(session);
    return read_model(session);
}

void settle_objective(struct session *session)
{
    const char *fallback = session->shown.default_objective;
    if (session->objective.measure < 0)
        session->objective.measure = fallback ? pzs_measure_find(fallback) : PZS_MEASURE_DIFFICULTY;
}

void objective_release(struct objective *objective)
{
    pzs_model_free(objective->model);
    memory_free(objective->known);
}

double score_of_value(const struct generation *generation, double value)
{
    const struct objective *objective = &session_of(generation)->objective;
    if (!objective->has_target || value == NO_SCORE)
        return value;
    return value < objective->low    ? value - objective->low
           : value > objective->high ? objective->high - value
                                     : 0;
}

typedef bool stop_check(void *session, pzs_progress *progress);

static pzs_status measure(struct session *session, const pzs_board *board, stop_check *may_go_on,
                          struct verdict_slot *found)
{
    const struct generation *generation = &session->shown;
    const struct objective *objective = &session->objective;
    pzs_analyze_options options = {.measures = PZS_MEASURE_BIT(objective->measure),
                                   .model = objective->model,
                                   .seed = generation->options->seed,
                                   .max_states = generation->max_states,
                                   .memory_limit = generation->memory_for_each,
                                   .threads = 1,
                                   .on_progress = may_go_on,
                                   .context = session};
    pzs_analysis *analysis;
    pzs_status status = pzs_analyze(board, &options, &analysis);
    found->value = NO_SCORE;
    found->verdict = PZS_UNKNOWN;
    if (status != PZS_OK)
        return status;
    const pzs_value *value = &analysis->values[objective->measure];
    if (analysis->verdict != PZS_SOLVABLE || value->certainty == PZS_EXACT)
        found->verdict = analysis->verdict;
    if (found->verdict == PZS_SOLVABLE && analysis->length)
        found->value = value->number;
    pzs_analysis_free(analysis);
    return PZS_OK;
}

pzs_status measure_board(struct generation *generation, const pzs_board *board, double *score)
{
    struct verdict_slot found;
    pzs_status status = measure(session_of(generation), board, on_solver_progress, &found);
    *score = score_of_value(generation, found.value);
    return status;
}

pzs_status add_objective_value(struct session *session, struct entry *entry)
{
    struct verdict_slot found;
    if (!session->objective.has_target || session->shown.has_own_objective ||
        entry->shown.fact_count == MAX_FACTS)
        return PZS_OK;
    pzs_status status = measure(session, entry->shown.board, may_finish_on, &found);
    if (found.value != NO_SCORE)
        entry->facts[entry->shown.fact_count++] = (pzs_fact){"value", found.value};
    return status;
}

static struct verdict_slot *find_slot(struct verdict_slot *table, size_t room, uint64_t hash)
{
    size_t at = hash >> 1 & (room - 1);
    while (table[at].hash && table[at].hash != hash)
        at = (at + 1) & (room - 1);
    return &table[at];
}

/* A full table only stops saving time. */
static bool remember(struct objective *objective, struct verdict_slot found)
{
    if (2 * objective->known_count >= objective->known_room) {
        if (objective->known_room == MOST_ROOM)
            return true;
        size_t room = MAX(LEAST_ROOM, 2 * objective->known_room);
        struct verdict_slot *table = memory_new(room, sizeof *table);
        if (!table)
            return false;
        FOR_EACH_IN (slot, objective->known, 0, objective->known_room)
            if (slot->hash)
                *find_slot(table, room, slot->hash) = *slot;
        memory_free(objective->known);
        objective->known = table;
        objective->known_room = room;
    }
    *find_slot(objective->known, objective->known_room, found.hash) = found;
    objective->known_count++;
    return true;
}

/* The caller holds the mutex. */
static bool recall(struct session *session, struct verdict_slot *found)
{
    const struct objective *objective = &session->objective;
    const struct verdict_slot *slot =
        objective->known ? find_slot(objective->known, objective->known_room, found->hash) : NULL;
    if (!slot || !slot->hash)
        return false;
    *found = *slot;
    session->progress.duplicate++;
    return true;
}

static double score_and_count(struct worker *worker, const pzs_board *board, stop_check *may_go_on)
{
    struct session *session = session_of(worker->generation);
    pzs_generate_progress *progress = &session->progress;
    uint64_t shape = (uint64_t)board->width << 32 | (uint64_t)board->height;
    struct verdict_slot found = {.hash = hash_step(board_hash(board), shape) | 1};
    pthread_mutex_lock(&session->mutex);
    if (!recall(session, &found)) {
        pthread_mutex_unlock(&session->mutex);
        pzs_status status = measure(session, board, may_go_on, &found);
        pthread_mutex_lock(&session->mutex);
        bool was_cut_short = found.verdict == PZS_UNKNOWN && session->stopped_at > 0;
        if (status == PZS_OK && !was_cut_short && !recall(session, &found) &&
            !remember(&session->objective, found))
            status = PZS_NO_MEMORY;
        worker->status = status != PZS_OK ? status : worker->status;
    }
    ++*(found.verdict == PZS_SOLVABLE     ? &progress->solvable
        : found.verdict == PZS_UNSOLVABLE ? &progress->unsolvable
                                          : &progress->unknown);
    pthread_mutex_unlock(&session->mutex);
    return score_of_value(worker->generation, found.value);
}

double score_board(struct worker *worker, const pzs_board *board)
{
    return score_and_count(worker, board, on_solver_progress);
}

double score_last_board(struct worker *worker, const pzs_board *board)
{
    return score_and_count(worker, board, may_solve_on);
}

double score_state(struct worker *worker, const void *state)
{
    const struct generation *generation = worker->generation;
    if (generation->has_own_objective)
        return score_of_value(generation, generation->construction->score(worker, state));
    struct candidate level = {0};
    generation->construction->draw(worker, state, &level);
    double score = level.board ? score_board(worker, level.board) : NO_SCORE;
    if (level.moves.failed)
        worker->status = PZS_NO_MEMORY;
    pzs_board_free(level.board);
    text_release(&level.moves);
    return score;
}
