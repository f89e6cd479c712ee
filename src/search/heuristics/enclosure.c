#include "search/heuristics/enclosure.h"

enum {
    MAX_SUSPECTS = 64, /* One word holds a set of them. */
    PENALTY = 48,      /* For a cell that is cut off: more than some ten steps of progress. */
    MOST_PENALTIES = 3,
    MOST_CELLS = 1024, /* In a larger level, a flood takes longer than many turns do. */
};

enum { REACHED, OPEN, SCRATCH_PLANES };

/* Each worker clears its own suspects, so they need no lock. */
struct belief {
    word suspects;
    word *open; /* The cells that had no suspect at the start. */
};

struct enclosure {
    const struct views *views;
    struct view *player;
    int objects[MAX_SUSPECTS], count;
    word trails;          /* The suspects that rules make. */
    VEC(word) suspect_of; /* By atom: a set of one, or of none. */
    struct belief beliefs[MAX_THREADS];
    word *scratch[MAX_THREADS];
};

static void init(void *knowledge, struct space *space, struct views *views)
{
    struct enclosure *enclosure = knowledge;
    const struct program *program = space->program;
    const pzs_game *game = program->game;
    enclosure->views = views;
    enclosure->player = views_add(views, &game->player);
    for (int object = 0; object < game->objects.count && enclosure->count < MAX_SUSPECTS;
         object++) {
        bool is_trail = is_varying(program, object) && !bit_test(program->movable, object) &&
                        !int_vec_has(&game->player.objects, object);
        if (is_trail)
            enclosure->trails |= bit_of(enclosure->count);
        if (is_trail || program->kinds[object] == PLANE_CONSTANT)
            enclosure->objects[enclosure->count++] = object;
    }
}

static void believe(const struct enclosure *enclosure, struct belief *belief, word suspects)
{
    const struct program *program = enclosure->views->program;
    belief->suspects = suspects;
    bits_copy(belief->open, program->everywhere, program->words);
    for (; suspects; suspects &= suspects - 1)
        bits_remove(belief->open,
                    origin_plane(enclosure->views->atoms, enclosure->objects[lowest_bit(suspects)]),
                    program->words);
}

static word suspect_of(const struct enclosure *enclosure, int atom)
{
    const struct program *program = enclosure->views->program;
    int slot = enclosure->views->atoms->addresses.at[atom] / (program->words * 64);
    for (int i = 0; slot < program->varying.count && i < enclosure->count; i++)
        if (enclosure->objects[i] == program->varying.at[slot])
            return bit_of(i);
    return 0;
}

static bool prepare(void *knowledge, struct space *space, struct views *views)
{
    struct enclosure *enclosure = knowledge;
    while (enclosure->suspect_of.count < views->cells.count && !views->arena->failed)
        VEC_PUSH(views->arena, enclosure->suspect_of,
                 suspect_of(enclosure, enclosure->suspect_of.count));
    FOR_EACH_IN (belief, enclosure->beliefs, 0, space->thread_pool.size)
        if (!belief->open && (belief->open = new_planes(views->arena, 1, space->program->words)))
            believe(enclosure, belief,
                    enclosure->count ? ~(word)0 >> (MAX_SUSPECTS - enclosure->count) : 0);
    return add_worker_planes(views->arena, space, SCRATCH_PLANES, enclosure->scratch);
}

/* The suspects that this move has shown to be no barriers. */
static word find_innocent(const struct enclosure *enclosure, const struct belief *belief,
                          const struct evaluation *evaluation)
{
    const struct views *views = enclosure->views;
    word innocent = 0;
    for (int i = 0; i < views->words; i++) {
        word is_set = evaluation->facts[i] ^ views->flips[i];
        for (word rest = evaluation->facts[i] ^ evaluation->before[i]; rest; rest &= rest - 1) {
            int bit = lowest_bit(rest), cell = views->cells.at[i * 64 + bit];
            if (!(is_set >> bit & 1))
                innocent |= enclosure->suspect_of.at[i * 64 + bit];
            if (!((is_set & enclosure->player->mask[i]) >> bit & 1))
                continue;
            for (int n = 0; !bit_test(belief->open, cell) && n < enclosure->count; n++)
                if (bit_test(origin_plane(views->atoms, enclosure->objects[n]), cell))
                    innocent |= bit_of(n);
            FOR_EACH_BIT (atom, evaluation->before, views->words)
                if (views->cells.at[atom.index] == cell)
                    innocent |= enclosure->suspect_of.at[atom.index];
        }
    }
    return innocent;
}

static word beside(const struct program *program, const word *cells, int index)
{
    word found = cells[index];
    for (int side = 0; side < DIRECTION_COUNT; side++)
        found |= bits_from(cells, index * 64 + program->step[side]) &
                 program->has_neighbour[side][index];
    return found;
}

static int count_cut_off(const struct program *program, word *reached, const word *open,
                         const word *concerned)
{
    int cut_off = 0;
    for (word grew = 1; grew;) {
        grew = 0;
        for (int i = 0; i < program->words; i++) {
            word more = beside(program, reached, i) & open[i] & ~reached[i];
            reached[i] |= more;
            grew |= more;
        }
    }
    for (int i = 0; i < program->words; i++)
        for (word rest = concerned[i] & ~beside(program, reached, i); rest; rest &= rest - 1)
            cut_off++;
    return cut_off;
}

static void evaluate(void *knowledge, int worker, struct evaluation *evaluation)
{
    struct enclosure *enclosure = knowledge;
    struct belief *belief = &enclosure->beliefs[worker];
    const struct views *views = enclosure->views;
    int words = views->program->words;
    if (evaluation->area || views->program->cells > MOST_CELLS ||
        !(belief->suspects & enclosure->trails))
        return;
    word *reached = plane_at(enclosure->scratch[worker], words, REACHED),
         *open = plane_at(enclosure->scratch[worker], words, OPEN), seen = 0;
    FOR_EACH_BIT (atom, evaluation->facts, views->words)
        seen |= enclosure->suspect_of.at[atom.index];
    if (!(seen & belief->suspects))
        return;
    word innocent = find_innocent(enclosure, belief, evaluation) & belief->suspects;
    if (innocent)
        believe(enclosure, belief, belief->suspects & ~innocent);
    view_read(views, enclosure->player, evaluation->facts, reached, open);
    bits_copy(open, belief->open, words);
    FOR_EACH_BIT (atom, evaluation->facts, views->words)
        if (enclosure->suspect_of.at[atom.index] & belief->suspects)
            bit_clear(open, views->cells.at[atom.index]);
    int cut_off = count_cut_off(views->program, reached, open, evaluation->concerned);
    evaluation->distance += PENALTY * MIN(cut_off, MOST_PENALTIES);
}

const struct heuristic enclosure_heuristic = {sizeof(struct enclosure), init, prepare, evaluate,
                                              NULL};
