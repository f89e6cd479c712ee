/* pzs_batch: boards kept as packed states, with a byte for each bit that the caller can read. */
#include "pzs/batch.h"

#include "engine/lanes/lanes.h"
#include "lang/board.h"

#include <string.h>

enum { MOST_LANE_BYTES = 1 << 28 };

struct pzs_batch {
    struct arena arena;
    struct program *program;
    struct machine machine;
    struct atoms atoms;
    struct lane_code code;
    struct lane_machine *lanes;
    bool uses_lanes, starts_won;
    struct batch *jobs;
    int boards[BATCH_JOBS]; /* Of the jobs. */
    word *state;            /* Room for one of the machine's. */

    int count, words;
    word *packed; /* `words` for each board. */
    size_t board_bytes;
    VEC(ptrdiff_t) atom_bytes; /* Where each atom shows in a board's planes, or -1. */
    uint8_t *planes, *outcomes;
};

static size_t byte_of(const struct program *program, int object, int cell)
{
    return (size_t)object * (size_t)program->cells +
           (size_t)(cell % program->height * program->width + cell / program->height);
}

static bool draw_start(pzs_batch *batch)
{
    const struct program *program = batch->program;
    batch->board_bytes = (size_t)program->game->objects.count * (size_t)program->cells;
    batch->planes = arena_alloc(&batch->arena, (size_t)batch->count, batch->board_bytes);
    batch->outcomes = ARENA_NEW(&batch->arena, uint8_t, batch->count);
    if (batch->arena.failed)
        return false;
    for (int object = 0; object < program->game->objects.count; object++)
        FOR_EACH_BIT (cell, machine_plane(&batch->machine, object), program->words)
            batch->planes[byte_of(program, object, cell.index)] = 1;
    for (size_t board = 1; board < (size_t)batch->count; board++)
        memcpy(batch->planes + board * batch->board_bytes, batch->planes, batch->board_bytes);
    memset(batch->outcomes, batch->starts_won ? PZS_STEP_WON : PZS_STEP_PLAYING,
           (size_t)batch->count);
    return true;
}

static bool make_lanes(pzs_batch *batch, const char *seed)
{
    if (!lanes_can_run(batch->program))
        return true;
    if (!lane_code_init(&batch->code, batch->program))
        return false;
    batch->uses_lanes = lane_machine_bytes(&batch->code) <= MOST_LANE_BYTES;
    batch->lanes = ARENA_NEW(&batch->arena, struct lane_machine, 1);
    return batch->lanes &&
           (!batch->uses_lanes ||
            lane_machine_init(batch->lanes, &batch->code, &batch->atoms, seed, PZS_KERNEL_AUTO));
}

/* Makes room for the atoms that have been met since the last call. */
static bool learn_atoms(pzs_batch *batch)
{
    const struct program *program = batch->program;
    int plane_bits = program->words * 64, words = packed_words(&batch->atoms);
    while (batch->atom_bytes.count < batch->atoms.addresses.count && !batch->arena.failed) {
        int address = batch->atoms.addresses.at[batch->atom_bytes.count],
            slot = address / plane_bits;
        VEC_PUSH(&batch->arena, batch->atom_bytes,
                 slot < program->varying.count
                     ? (ptrdiff_t)byte_of(program, program->varying.at[slot], address % plane_bits)
                     : -1);
    }
    if (words > batch->words) {
        words += words / 4;
        word *wider = memory_new((size_t)batch->count, (size_t)words * sizeof(word));
        if (!wider)
            return false;
        for (int board = 0; batch->packed && board < batch->count; board++)
            bits_copy(plane_at(wider, words, board), plane_at(batch->packed, batch->words, board),
                      batch->words);
        memory_free(batch->packed);
        batch->packed = wider;
        batch->words = words;
    }
    return !batch->arena.failed && batch_widen(batch->jobs, packed_words(&batch->atoms));
}

static pzs_status open_level(pzs_batch *batch, const char *seed)
{
    if (!batch->program || !machine_init(&batch->machine, batch->program, seed))
        return PZS_NO_MEMORY;
    pzs_status status = machine_start(&batch->machine);
    if (status != PZS_OK)
        return status;
    batch->starts_won = batch->machine.is_won;
    batch->state = ARENA_NEW(&batch->arena, word, machine_state_words(batch->program));
    batch->jobs = ARENA_NEW(&batch->arena, struct batch, 1);
    if (batch->arena.failed)
        return PZS_NO_MEMORY;
    batch->jobs->may_add_atoms = true;
    machine_get_state(&batch->machine, batch->state);
    bool is_ready = atoms_init(&batch->atoms, batch->program, batch->state) && draw_start(batch) &&
                    make_lanes(batch, seed) && learn_atoms(batch);
    return is_ready ? PZS_OK : PZS_NO_MEMORY;
}

pzs_status pzs_batch_new(const pzs_game *game, int level, const char *seed, int count,
                         pzs_batch **out)
{
    *out = NULL;
    if (level < 1 || level > game->levels.count || count < 1)
        return PZS_BAD_ARGUMENT;
    pzs_batch *batch = memory_new(1, sizeof *batch);
    if (!batch)
        return PZS_NO_MEMORY;
    batch->count = count;
    batch->program = program_for_level(game, &game->levels.at[level - 1], PROGRAM_EXACT);
    pzs_status status = open_level(batch, seed && *seed ? seed : "0");
    if (status == PZS_OK)
        *out = batch;
    else
        pzs_batch_free(batch);
    return status;
}

void pzs_batch_free(pzs_batch *batch)
{
    if (!batch)
        return;
    if (batch->lanes)
        lane_machine_release(batch->lanes);
    if (batch->jobs)
        arena_release(&batch->jobs->arena);
    lane_code_release(&batch->code);
    atoms_release(&batch->atoms);
    machine_release(&batch->machine);
    program_free(batch->program);
    memory_free(batch->packed);
    arena_release(&batch->arena);
    memory_free(batch);
}

/* Only the bytes that change are touched. */
static void set_word(pzs_batch *batch, int board, int index, word value)
{
    word *packed = plane_at(batch->packed, batch->words, board) + index;
    uint8_t *planes = batch->planes + (size_t)board * batch->board_bytes;
    for (word changed = *packed ^ value; changed; changed &= changed - 1) {
        ptrdiff_t byte = batch->atom_bytes.at[index * 64 + lowest_bit(changed)];
        if (byte >= 0)
            planes[byte] ^= 1;
    }
    *packed = value;
}

/* The lane machine leaves out the boards of a win or a restart, so the plane machine makes those
 * moves again. */
static pzs_status run_on_planes(pzs_batch *batch, int job)
{
    enum outcome outcome;
    pzs_status status =
        batch_run_job(batch->jobs, job, &batch->machine, &batch->atoms, batch->state, &outcome);
    batch->outcomes[batch->boards[job]] = outcome == OUTCOME_MOVED ? PZS_STEP_PLAYING
                                          : outcome == OUTCOME_WON ? PZS_STEP_WON
                                                                   : PZS_STEP_REFUSED;
    return status == PZS_OK && outcome == OUTCOME_WON
               ? batch_keep_result(batch->jobs, job, &batch->machine, &batch->atoms, batch->state)
               : status;
}

static pzs_status run_jobs(pzs_batch *batch)
{
    struct batch *jobs = batch->jobs;
    pzs_status status = batch->uses_lanes ? lane_machine_run(batch->lanes, jobs) : PZS_OK;
    if (status == PZS_MOVE_TOO_LONG) { /* For all boards together; each alone may be within it. */
        batch->uses_lanes = false;
        jobs->event_count = 0;
        status = PZS_OK;
    }
    for (int job = 0; !batch->uses_lanes && job < jobs->count; job++)
        batch_add_event(jobs, job, OUTCOME_HANDED_OVER);
    for (int i = 0; i < jobs->event_count && status == PZS_OK; i++)
        status = run_on_planes(batch, jobs->events[i].job);
    if (status != PZS_OK || !learn_atoms(batch))
        return PZS_NO_MEMORY;
    for (int i = 0; i < jobs->words; i++)
        for (int job = 0; job < jobs->count; job++)
            if (jobs->hashes[job])
                set_word(batch, batch->boards[job], i, jobs->to[i * BATCH_JOBS + job]);
    jobs->count = jobs->event_count = 0;
    return PZS_OK;
}

static void reset(pzs_batch *batch, int board)
{
    for (int i = 0; i < batch->words; i++)
        set_word(batch, board, i, 0);
    batch->outcomes[board] = batch->starts_won ? PZS_STEP_WON : PZS_STEP_PLAYING;
}

static void put_job(pzs_batch *batch, int board, uint8_t input)
{
    struct batch *jobs = batch->jobs;
    for (int i = 0; i < jobs->words; i++)
        jobs->from[i * BATCH_JOBS + jobs->count] = plane_at(batch->packed, batch->words, board)[i];
    batch->boards[jobs->count] = board;
    jobs->inputs[jobs->count++] = input;
}

pzs_status pzs_batch_step(pzs_batch *batch, const char *moves)
{
    enum { BAD, NONE, RESET, FIRST_INPUT };
    uint8_t meanings[UINT8_MAX + 1] = {['.'] = NONE, ['s'] = RESET};
    for (int input = 0; input < INPUT_COUNT; input++)
        meanings[(int)INPUT_LETTERS[input]] = (uint8_t)(FIRST_INPUT + input);
    if (batch->program->game->options.noaction)
        meanings['x'] = NONE;
    for (int letter = 'a'; letter <= 'z'; letter++)
        meanings[letter - 'a' + 'A'] = meanings[letter];
    for (int board = 0; board < batch->count; board++)
        if (meanings[(uint8_t)moves[board]] == BAD)
            return PZS_BAD_ARGUMENT;
    pzs_status status = PZS_OK;
    for (int board = 0; board < batch->count && status == PZS_OK; board++) {
        int meaning = meanings[(uint8_t)moves[board]];
        if (meaning == RESET) {
            reset(batch, board);
        } else if (batch->outcomes[board] != PZS_STEP_WON) {
            batch->outcomes[board] = PZS_STEP_PLAYING;
            if (meaning != NONE)
                put_job(batch, board, (uint8_t)(meaning - FIRST_INPUT));
        }
        if (batch->jobs->count == BATCH_JOBS || (batch->jobs->count && board + 1 == batch->count))
            status = run_jobs(batch);
    }
    return status;
}

int pzs_batch_width(const pzs_batch *batch)
{
    return batch->program->width;
}

int pzs_batch_height(const pzs_batch *batch)
{
    return batch->program->height;
}

const uint8_t *pzs_batch_planes(const pzs_batch *batch)
{
    return batch->planes;
}

const uint8_t *pzs_batch_outcomes(const pzs_batch *batch)
{
    return batch->outcomes;
}

void pzs_board_planes(const pzs_board *board, uint8_t *planes)
{
    for (int object = 0; object < board->game->objects.count; object++)
        for (int y = 0; y < board->height; y++)
            for (int x = 0; x < board->width; x++)
                *planes++ = bit_test(board_plane(board, object), x * board->height + y);
}
