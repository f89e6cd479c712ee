/* A deed is forbidden by a new rule that matches wherever it is done. If the game has no `again` or
 * drags, a move is one turn, and that rule cancels it. Otherwise a cancel would end a move half
 * way, in a position that the game never rests in. So the rule marks the board as spoilt instead;
 * from the next turn on it is dead, which cancels every turn and fails a new win condition. Either
 * way a play that sets off none of the new rules goes exactly as in the game, so if the copy is
 * unsolvable then every solution sets off one of them. */
#include "search/questions/deeds.h"

#include "lang/limits.h"
#include "model/model.h"
#include "search/questions/reformulation.h"

#include <stdlib.h>

/* A marker for each forbidden deed's cell follows these. The anchor is on one cell, and the other
 * two are put there. */
enum { MARKER_ANCHOR, MARKER_SPOILT, MARKER_DEAD, FIXED_MARKERS };

/* Rules that only dress the player, or that run by themselves, are part of walking. */
static bool sets_player_against_something(const struct model *model, const struct rule *rule)
{
    const struct code *code = &model->sliced->code;
    const pzs_game *game = model->sliced->game;
    bool has_player = false, has_other = false, acts = rule->command_bits & DECISIVE_COMMANDS;
    FOR_EACH_RULE_SEGMENT (segment, code, rule)
        acts |= segment->end > segment->writes;
    FOR_EACH (written, game->code.rules) {
        if (written->line != rule->line)
            continue;
        FOR_EACH_RULE_SEGMENT (segment, &game->code, written) {
            FOR_EACH_TEST (op, &game->code, segment) {
                if (op->code == OP_FORBID || is_movement_plane(game, op->operand))
                    continue;
                enum object_role role = likely_role(&model->proved, &model->observed, op->operand);
                has_player |= role == OBJECT_PLAYER;
                has_other |= role == OBJECT_PIECE || role == OBJECT_TERRAIN || role == OBJECT_GOAL;
            }
        }
    }
    return acts && has_player && has_other;
}

static bool can_be_forbidden(const struct code *code, int line)
{
    FOR_EACH (group, code->groups)
        FOR_EACH_RULE (rule, code, group)
            if (rule->line == line && (group->is_random || rule->part_count == MAX_RULE_PARTS))
                return false;
    return true;
}

bool witness_init(struct witness *witness, struct arena *arena, const pzs_play *start)
{
    const struct program *program = start->program;
    pzs_board board = {program->game, program->width, program->height, program->start};
    struct model model;
    *witness = (struct witness){.start = start};
    bool is_ready = model_init(&model, &board);
    for (int object = 0; is_ready && object < program->game->objects.count; object++)
        if (likely_role(&model.proved, &model.observed, object) == OBJECT_PIECE)
            VEC_PUSH(arena, witness->pieces, object);
    for (int i = 0, line = 0; is_ready && i < model.sliced->code.rules.count; i++) {
        const struct rule *rule = &model.sliced->code.rules.at[i];
        if (rule->line != line && sets_player_against_something(&model, rule) &&
            can_be_forbidden(&program->game->code, rule->line))
            VEC_PUSH(arena, witness->rule_lines, rule->line);
        line = rule->line;
    }
    model_release(&model);
    return is_ready && !arena->failed;
}

static int compare_deeds(const void *first, const void *second)
{
    const struct deed *a = first, *b = second;
    return a->kind != b->kind         ? (int)a->kind - (int)b->kind
           : a->subject != b->subject ? a->subject - b->subject
                                      : a->cell - b->cell;
}

bool has_deed(const deed_vec *deeds, struct deed deed)
{
    return deeds->count &&
           bsearch(&deed, deeds->at, (size_t)deeds->count, sizeof deed, compare_deeds);
}

/* `changed` has a plane for each piece: the cells that have differed from the start. */
static void watch_move(const struct witness *witness, const pzs_play *play, word *changed,
                       bool *is_used)
{
    int words = play->program->words;
    FOR_EACH (piece, witness->pieces) {
        const word *now = machine_plane(&play->machine, *piece),
                   *start = machine_plane(&witness->start->machine, *piece);
        for (int i = 0; i < words; i++)
            *changed++ |= now[i] ^ start[i];
    }
    FOR_EACH (firing, play->journal.firings)
        for (int i = 0; i < witness->rule_lines.count; i++)
            is_used[i] |= firing->line == witness->rule_lines.at[i];
}

static void gather_deeds(const struct witness *witness, struct arena *arena, const word *changed,
                         const bool *is_used, deed_vec *deeds)
{
    const struct machine *start = &witness->start->machine;
    for (int i = 0; i < witness->rule_lines.count; i++)
        if (is_used[i])
            VEC_PUSH(arena, *deeds, (struct deed){DEED_USES_RULE, witness->rule_lines.at[i], 0});
    for (int i = 0; i < witness->pieces.count; i++) {
        int piece = witness->pieces.at[i];
        FOR_EACH_BIT (cell, plane_at(changed, start->words, i), start->words) {
            bool was_there = bit_test(machine_plane(start, piece), cell.index);
            VEC_PUSH(arena, *deeds,
                     (struct deed){was_there ? DEED_TAKES : DEED_PUTS, piece, cell.index});
        }
    }
    if (deeds->count)
        qsort(deeds->at, (size_t)deeds->count, sizeof *deeds->at, compare_deeds);
}

pzs_status list_deeds(const struct witness *witness, struct arena *arena, const char *moves,
                      deed_vec *deeds, bool *wins)
{
    struct arena scratch = {0};
    word *changed =
        ARENA_NEW(&scratch, word, witness->pieces.count * witness->start->machine.words);
    bool *is_used = ARENA_NEW(&scratch, bool, witness->rule_lines.count);
    pzs_play *play = NULL;
    pzs_status status = scratch.failed ? PZS_NO_MEMORY : pzs_play_clone(witness->start, &play);
    if (play) {
        play->journal.explains = true;
        play->journal.is_live = false;
        play->journal.firings.count = 0;
    }
    for (; play && status == PZS_OK && *moves && !pzs_play_won(play); moves++)
        if ((status = pzs_play_move(play, *moves)) == PZS_OK)
            watch_move(witness, play, changed, is_used);
    *wins = status == PZS_OK && !*moves && pzs_play_won(play);
    *deeds = (deed_vec){0};
    if (*wins)
        gather_deeds(witness, arena, changed, is_used, deeds);
    pzs_play_free(play);
    arena_release(&scratch);
    return status == PZS_NO_MEMORY || arena->failed ? PZS_NO_MEMORY : PZS_OK;
}

void describe_omission(const struct witness *witness, struct deed deed, struct text *out)
{
    const struct program *program = witness->start->program;
    if (deed.kind == DEED_USES_RULE)
        text_printf(out, "never uses the rule on line %d", deed.subject);
    else
        text_printf(out,
                    deed.kind == DEED_TAKES ? "leaves %s at (%d,%d)" : "never has %s at (%d,%d)",
                    program->game->objects.at[deed.subject].name, deed.cell / program->height,
                    deed.cell % program->height);
}

static bool cancels_at_once(const struct reformulation *copy)
{
    return !(copy->source->program->command_bits & COMMAND_BIT(AGAIN)) &&
           !game_has_drags(&copy->game);
}

static struct op marker_test(const struct reformulation *copy, int marker)
{
    return (struct op){OP_REQUIRE, 0, copy->first_marker + marker};
}

/* Ends a rule that matches a forbidden deed. */
static struct rule spoil(struct reformulation *copy, struct rule rule)
{
    struct op anchor = marker_test(copy, MARKER_ANCHOR);
    if (cancels_at_once(copy))
        give_command(&rule, COMMAND_CANCEL);
    else
        add_part(copy, &rule, &anchor, 1, copy->first_marker + MARKER_SPOILT);
    return rule;
}

static void forbid_rule(struct reformulation *copy, const struct group *group, struct rule *rule,
                        void *context)
{
    const deed_vec *forbidden = context;
    (void)group;
    FOR_EACH (deed, *forbidden)
        if (deed->kind == DEED_USES_RULE && deed->subject == rule->line)
            add_rule(copy, spoil(copy, begin_rule(copy, rule)));
}

static void forbid_change(struct reformulation *copy, struct deed deed, int marker)
{
    struct op tests[] = {marker_test(copy, marker),
                         {deed.kind == DEED_TAKES ? OP_FORBID : OP_REQUIRE, 0, deed.subject}};
    struct rule rule = begin_rule(copy, NULL);
    bit_set(board_plane(copy->board, copy->first_marker + marker), deed.cell);
    add_part(copy, &rule, tests, COUNT_OF(tests), -1);
    add_last_rule(copy, spoil(copy, rule));
}

static void add_death(struct reformulation *copy)
{
    struct op dead = marker_test(copy, MARKER_DEAD), spoilt = marker_test(copy, MARKER_SPOILT);
    struct rule rule = begin_rule(copy, NULL);
    add_part(copy, &rule, &dead, 1, -1);
    give_command(&rule, COMMAND_CANCEL);
    add_last_rule(copy, rule);
    rule = begin_rule(copy, NULL);
    add_part(copy, &rule, &spoilt, 1, dead.operand);
    add_last_rule(copy, rule);
    bit_set(board_plane(copy->board, copy->first_marker + MARKER_ANCHOR), 0);
    struct win_condition alive = {.quantifier = WIN_NO};
    VEC_PUSH(&copy->game.arena, alive.subject.objects, dead.operand);
    if (copy->game.wins.count) /* A game with none is won by command alone. */
        VEC_PUSH(&copy->game.arena, copy->game.wins, alive);
}

pzs_status solve_without(struct budget *budget, const pzs_play *start, const deed_vec *forbidden,
                         struct portion portion, pzs_solution **out)
{
    struct reformulation copy;
    pzs_status status = PZS_NO_MEMORY;
    if (reformulation_init(&copy, start, FIXED_MARKERS + forbidden->count)) {
        copy_rules(&copy, forbid_rule, (void *)forbidden);
        for (int i = 0; i < forbidden->count; i++)
            if (forbidden->at[i].kind != DEED_USES_RULE)
                forbid_change(&copy, forbidden->at[i], FIXED_MARKERS + i);
        if (!cancels_at_once(&copy))
            add_death(&copy);
        status = solve_reformulation(&copy, budget, portion, out);
    }
    reformulation_release(&copy);
    return status;
}
