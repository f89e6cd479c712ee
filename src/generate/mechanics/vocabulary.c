#include "generate/mechanics/vocabulary.h"

#include "analyze/mechanics/live_rules.h"
#include "engine/play.h"
#include "model/model.h"

#include <string.h>

enum {
    /* A model takes a few milliseconds, and a game seldom has more kinds of level than this. */
    MAX_LEVELS_MODELLED = 16,
    /* Each noun of a kind multiplies the candidates by about twenty. */
    MAX_NOUNS_OF_A_KIND = 4,
    MAX_BLOCKERS = 12, /* A rule with more is no longer one that a designer would read. */
};

static unsigned traits_of_piece(const struct model *model, int object)
{
    const unsigned travels =
        TRAVEL_PUSHED | TRAVEL_PULLED | TRAVEL_SLIDES | TRAVEL_CHAINED | TRAVEL_DRIFTS;
    int family = model->proved.family_of[object];
    unsigned travel = family < 0 ? 0 : model->observed.habits[family].travel;
    bool is_mobile = travel & travels || bit_test(model->sliced->movable, object);
    return TRAIT_PIECE | (is_mobile ? TRAIT_MOBILE : 0) |
           (travel & TRAVEL_PUSHED ? TRAIT_PUSHED : 0);
}

static unsigned traits_in_level(const struct model *model, int object)
{
    enum object_role proved = model->proved.roles[object];
    enum object_role role = likely_role(&model->proved, &model->observed, object);
    /* The sample may never have reached a piece, which a solution does. */
    if (proved == OBJECT_PIECE && role != OBJECT_DERIVED && role != OBJECT_PLAYER)
        return TRAIT_PRESENT | traits_of_piece(model, object);
    switch (role) {
    case OBJECT_ABSENT:
        return 0;
    case OBJECT_PLAYER:
        return TRAIT_PRESENT | TRAIT_PLAYER;
    case OBJECT_GOAL:
        return TRAIT_PRESENT | TRAIT_GOAL;
    case OBJECT_OBSTACLE:
        return TRAIT_PRESENT | TRAIT_OBSTACLE;
    case OBJECT_TERRAIN:
        return TRAIT_PRESENT | TRAIT_TERRAIN |
               (is_in_a_movers_way(model->sliced, object) ? TRAIT_OBSTACLE : 0);
    default:
        return TRAIT_PRESENT;
    }
}

static void note_model(struct vocabulary *vocabulary, const struct model *model)
{
    const struct program *program = model->exact;
    int objects = vocabulary->game->objects.count;
    for (int object = 0; object < objects; object++) {
        unsigned traits = traits_in_level(model, object);
        if (bits_any(start_plane(program, object), program->words))
            traits |= TRAIT_DRAWN | TRAIT_SEEN;
        vocabulary->traits[object] |=
            traits | (bit_test(model->observed.changing, object) ? TRAIT_SEEN : 0);
    }
    FOR_EACH (rule, model->sliced->code.rules) {
        int written = rule_on_line(vocabulary->game, rule->line);
        if (written >= 0)
            vocabulary->rule_matters[written] = true;
    }
}

static void note_board(struct vocabulary *vocabulary, const pzs_board *board, word *occupied)
{
    const unsigned travels = TRAIT_PLAYER | TRAIT_MOBILE;
    int words = board_words(board), objects = vocabulary->game->objects.count;
    bits_zero(occupied, words);
    for (int object = 0; object < objects; object++)
        if (vocabulary->traits[object] & travels)
            bits_or(occupied, board_plane(board, object), words);
    for (int object = 0; object < objects; object++) {
        unsigned *traits = &vocabulary->traits[object];
        *traits |= bits_any(board_plane(board, object), words) ? TRAIT_SEEN : 0;
        if (!(*traits & travels) && bits_meet(occupied, board_plane(board, object), words))
            *traits |= TRAIT_FLOOR;
    }
}

static void watch_solution(struct vocabulary *vocabulary, struct solved_level solved,
                           const char *seed)
{
    pzs_play *play;
    pzs_status status = pzs_play_new(vocabulary->game, solved.level, seed, 0, &play);
    word *occupied = play ? ARENA_NEW(vocabulary->arena, word, play->program->words) : NULL;
    while (status == PZS_OK && occupied) {
        pzs_board board = board_in_play(play);
        note_board(vocabulary, &board, occupied);
        if (!*solved.moves)
            break;
        status = pzs_play_move(play, *solved.moves++);
    }
    vocabulary->arena->failed |= status == PZS_NO_MEMORY;
    pzs_play_free(play);
}

static void learn_traits(struct vocabulary *vocabulary, const char *seed,
                         const struct solved_level *levels, int level_count)
{
    int count = MIN(level_count, MAX_LEVELS_MODELLED);
    for (int i = 0; i < count && !vocabulary->arena->failed; i++) {
        pzs_board *board;
        struct model model = {0};
        int level = levels[(i + 1) * level_count / count - 1].level;
        if (pzs_board_new(vocabulary->game, level, &board) == PZS_OK && model_init(&model, board))
            note_model(vocabulary, &model);
        else
            vocabulary->arena->failed = true;
        model_release(&model);
        pzs_board_free(board);
    }
    for (int i = 0; i < level_count && !vocabulary->arena->failed; i++)
        watch_solution(vocabulary, levels[i], seed);
}

const struct noun *find_noun(const struct vocabulary *vocabulary, const char *key)
{
    FOR_EACH (noun, vocabulary->nouns)
        if (strcmp(noun->key, key) == 0)
            return noun;
    return NULL;
}

/* An aggregate is left out, since a rule cannot treat it as one thing. */
static void add_definition(struct vocabulary *vocabulary, const struct statement *statement)
{
    wording words = read_wording(vocabulary->arena, statement->text);
    if (words.count < 3)
        return;
    struct noun noun = {.text = words.at[0].text, .key = words.at[0].key};
    for (int i = 2; i < words.count; i += 2) {
        const struct noun *member = find_noun(vocabulary, words.at[i].key);
        if (!member || word_is(&words.at[i - 1], "and"))
            return;
        FOR_EACH (object, member->objects)
            if (!int_vec_has(&noun.objects, *object))
                VEC_PUSH(vocabulary->arena, noun.objects, *object);
    }
    VEC_PUSH(vocabulary->arena, vocabulary->nouns, noun);
}

static void count_uses(struct vocabulary *vocabulary, const struct statement *statement)
{
    wording words = read_wording(vocabulary->arena, statement->text);
    FOR_EACH (token, words) {
        const struct noun *noun = find_noun(vocabulary, token->key);
        if (noun)
            vocabulary->nouns.at[noun - vocabulary->nouns.at].uses++;
    }
}

static void list_nouns(struct vocabulary *vocabulary)
{
    const pzs_game *game = vocabulary->game;
    for (int object = 0; object < game->objects.count; object++) {
        struct noun noun = {.text = game->objects.at[object].written_name,
                            .key = statement_key(vocabulary->arena, game->objects.at[object].name)};
        if (vocabulary->traits[object] & TRAIT_PRESENT)
            VEC_PUSH(vocabulary->arena, noun.objects, object);
        VEC_PUSH(vocabulary->arena, vocabulary->nouns, noun);
    }
    FOR_EACH (statement, vocabulary->outline.statements) {
        if (statement->section == SECTION_LEGEND)
            add_definition(vocabulary, statement);
        else if (statement->section == SECTION_RULES || statement->section == SECTION_WINS)
            count_uses(vocabulary, statement);
    }
}

bool noun_has(const struct vocabulary *vocabulary, const struct noun *noun, unsigned traits)
{
    for (int i = 0; noun && i < noun->objects.count; i++)
        if (vocabulary->traits[noun->objects.at[i]] & traits)
            return true;
    return false;
}

bool nouns_overlap(const struct noun *a, const struct noun *b)
{
    for (int i = 0; a && b && i < a->objects.count; i++)
        if (int_vec_has(&b->objects, a->objects.at[i]))
            return true;
    return false;
}

/* Chooses nouns greedily until they cover the wanted objects. None of them strays beyond the
 * allowed ones. It clears `is_wanted` as it goes. */
static noun_vec cover(const struct vocabulary *vocabulary, bool *is_wanted, const bool *is_allowed,
                      int most)
{
    noun_vec chosen = {0};
    for (int i = 0; i < most; i++) {
        const struct noun *best = NULL;
        int best_gain = 0;
        FOR_EACH (noun, vocabulary->nouns) {
            int gain = 0;
            bool fits = true;
            FOR_EACH (object, noun->objects) {
                gain += is_wanted[*object];
                fits &= is_allowed[*object];
            }
            if (fits && gain &&
                (gain > best_gain || (gain == best_gain && noun->uses > best->uses))) {
                best = noun;
                best_gain = gain;
            }
        }
        if (!best)
            break;
        FOR_EACH (object, best->objects)
            is_wanted[*object] = false;
        VEC_PUSH(vocabulary->arena, chosen, best);
    }
    return chosen;
}

static bool shares_layer_with(const struct vocabulary *vocabulary, int object, unsigned traits)
{
    const pzs_game *game = vocabulary->game;
    FOR_EACH (other, game->layers.at[game->objects.at[object].layer])
        if (vocabulary->traits[*other] & traits)
            return true;
    return false;
}

/* Objects with one of the traits, none of the barred ones, and a layer-mate with one of `beside`.
 */
static noun_vec name_kind(const struct vocabulary *vocabulary, unsigned traits, unsigned barred,
                          unsigned beside)
{
    int count = vocabulary->game->objects.count;
    bool *is_wanted = ARENA_NEW(vocabulary->arena, bool, 2 * count);
    if (!is_wanted)
        return (noun_vec){0};
    for (int object = 0; object < count; object++) {
        unsigned own = vocabulary->traits[object];
        is_wanted[count + object] =
            own & traits && !(own & barred) && shares_layer_with(vocabulary, object, beside);
        is_wanted[object] = is_wanted[count + object] && own & TRAIT_DRAWN;
    }
    return cover(vocabulary, is_wanted, is_wanted + count, MAX_NOUNS_OF_A_KIND);
}

/* Whatever nothing stood on may be a wall that rules enforce, so it counts as in the way. If it is
 * not, the game's own rules still make the step onto it. */
const char *free_cell_for(const struct vocabulary *vocabulary, const struct noun *noun)
{
    const pzs_game *game = vocabulary->game;
    int count = game->objects.count;
    bool *is_wanted = ARENA_NEW(vocabulary->arena, bool, 2 * count);
    if (!is_wanted)
        return "";
    for (int object = 0; object < count; object++) {
        unsigned traits = vocabulary->traits[object];
        bool blocks = traits & (TRAIT_TERRAIN | TRAIT_OBSTACLE | TRAIT_PIECE) &&
                      traits & TRAIT_DRAWN && !(traits & (TRAIT_FLOOR | TRAIT_PLAYER));
        FOR_EACH (own, noun->objects)
            blocks |= game->objects.at[*own].layer == game->objects.at[object].layer;
        is_wanted[object] = is_wanted[count + object] = blocks && traits & TRAIT_PRESENT;
    }
    struct text words = {0};
    noun_vec blockers = cover(vocabulary, is_wanted, is_wanted + count, MAX_BLOCKERS);
    FOR_EACH (blocker, blockers)
        text_printf(&words, "%sno %s", words.length ? " " : "", (*blocker)->text);
    return arena_keep(vocabulary->arena, &words);
}

bool vocabulary_init(struct vocabulary *vocabulary, struct arena *arena, const pzs_game *game,
                     const char *seed, const struct solved_level *levels, int count)
{
    *vocabulary =
        (struct vocabulary){.arena = arena,
                            .game = game,
                            .traits = ARENA_NEW(arena, unsigned, game->objects.count),
                            .rule_matters = ARENA_NEW(arena, bool, game->written_rules.count)};
    arena->failed |=
        !outline_read(&vocabulary->outline, game->layout.bytes, game->layout.length, game->is_fork);
    learn_traits(vocabulary, seed, levels, count);
    if (arena->failed)
        return false;
    list_nouns(vocabulary);
    vocabulary->player = find_noun(vocabulary, "player");
    vocabulary->movers = name_kind(vocabulary, TRAIT_MOBILE, TRAIT_PLAYER, TRAIT_PRESENT);
    vocabulary->fixtures = name_kind(vocabulary, TRAIT_OBSTACLE | TRAIT_PIECE,
                                     TRAIT_MOBILE | TRAIT_PLAYER, TRAIT_MOBILE | TRAIT_PLAYER);
    vocabulary->goals =
        name_kind(vocabulary, TRAIT_GOAL, TRAIT_PIECE | TRAIT_PLAYER, TRAIT_PRESENT);
    return !arena->failed;
}

void vocabulary_release(struct vocabulary *vocabulary)
{
    arena_release(&vocabulary->outline.arena);
}
