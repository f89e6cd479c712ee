#include "search/questions/reformulation.h"

#include "lang/limits.h"

#include <assert.h>
#include <string.h>

/* Gives a vector that was copied by value its own items. */
#define OWN_ITEMS(arena, vec)  \
    ((vec).room = (vec).count, \
     (vec).at = arena_copy(arena, (vec).at, (size_t)(vec).count, sizeof *(vec).at))

static void add_markers(struct reformulation *copy, int markers)
{
    pzs_game *game = &copy->game;
    for (int i = 0; i < markers; i++) {
        int_vec layer = {0};
        VEC_PUSH(&game->arena, layer, game->objects.count);
        VEC_PUSH(&game->arena, game->objects,
                 (struct object){
                     .name = "marker", .written_name = "marker", .layer = game->layers.count});
        VEC_PUSH(&game->arena, game->layers, layer);
    }
    /* The planes of movements are numbered after those of objects. */
#define HAS_PLANE(name, operand) OPERAND_##operand == OPERAND_PLANE,
    static const bool has_plane[] = {OPCODES(HAS_PLANE)};
#undef HAS_PLANE
    FOR_EACH (op, game->code.ops)
        op->operand += has_plane[op->code] && op->operand >= copy->first_marker ? markers : 0;
}

bool reformulation_init(struct reformulation *copy, const pzs_play *source, int markers)
{
    const struct program *program = source->program;
    *copy = (struct reformulation){*program->game, source, NULL, program->game->objects.count};
    pzs_game *game = &copy->game;
    struct arena *arena = &game->arena;
    *arena = (struct arena){0};
    game->transformer = (struct code){0};
    game->has_transformer = false;
    OWN_ITEMS(arena, game->objects);
    OWN_ITEMS(arena, game->layers);
    OWN_ITEMS(arena, game->wins);
    OWN_ITEMS(arena, game->code.ops);
    OWN_ITEMS(arena, game->code.segments);
    OWN_ITEMS(arena, game->code.parts);
    memset(&game->code.rules, 0, sizeof game->code.rules);
    memset(&game->code.groups, 0, sizeof game->code.groups);
    if (!arena->failed)
        add_markers(copy, markers);
    if (arena->failed || !(copy->board = board_new(game, program->width, program->height, NULL)))
        return false;
    bits_copy(copy->board->planes, program->start, copy->first_marker * program->words);
    return true;
}

void reformulation_release(struct reformulation *copy)
{
    pzs_board_free(copy->board);
    arena_release(&copy->game.arena);
}

void copy_rules(struct reformulation *copy, rule_editor *edit, void *context)
{
    const struct code *from = &copy->source->program->game->code;
    struct code *code = &copy->game.code;
    FOR_EACH (original, from->groups) {
        struct group group = *original;
        group.first_rule = code->rules.count;
        FOR_EACH_RULE (kept, from, original) {
            struct rule rule = *kept;
            edit(copy, original, &rule, context);
            add_rule(copy, rule);
        }
        group.rule_count = code->rules.count - group.first_rule;
        VEC_PUSH(&copy->game.arena, code->groups, group);
    }
}

static void add_op(struct reformulation *copy, struct op op)
{
    VEC_PUSH(&copy->game.arena, copy->game.code.ops, op);
}

static void copy_tests(struct reformulation *copy, struct part part)
{
    struct code *code = &copy->game.code;
    int first_segment = code->segments.count;
    for (int i = 0; i < part.segment_count; i++) {
        struct segment from = code->segments.at[part.first_segment + i];
        int tests = code->ops.count;
        for (int op = from.tests; op < from.writes; op++)
            add_op(copy, code->ops.at[op]);
        VEC_PUSH(&copy->game.arena, code->segments,
                 (struct segment){.length = from.length,
                                  .tests = tests,
                                  .writes = code->ops.count,
                                  .end = code->ops.count});
    }
    part.first_segment = first_segment;
    VEC_PUSH(&copy->game.arena, code->parts, part);
}

struct rule begin_rule(struct reformulation *copy, const struct rule *model)
{
    struct rule rule = {.first_part = copy->game.code.parts.count, .direction = MOVE_DOWN};
    if (!model)
        return rule;
    assert(model->part_count < MAX_RULE_PARTS);
    rule.line = model->line;
    rule.direction = model->direction;
    rule.is_directed = model->is_directed;
    for (; rule.part_count < model->part_count; rule.part_count++)
        copy_tests(copy, copy->game.code.parts.at[model->first_part + rule.part_count]);
    return rule;
}

void add_part(struct reformulation *copy, struct rule *rule, const struct op *tests, int count,
              int written)
{
    struct code *code = &copy->game.code;
    struct segment segment = {.length = 1, .tests = code->ops.count};
    FOR_EACH_IN (test, tests, 0, count)
        add_op(copy, *test);
    segment.writes = code->ops.count;
    if (written >= 0) {
        add_op(copy, (struct op){OP_SET, 0, written});
        add_op(copy, (struct op){OP_EMPTY, 0, copy->game.objects.at[written].layer});
    }
    segment.end = code->ops.count;
    VEC_PUSH(&copy->game.arena, code->parts,
             (struct part){.first_segment = code->segments.count, .segment_count = 1});
    VEC_PUSH(&copy->game.arena, code->segments, segment);
    rule->part_count++;
}

void give_command(struct rule *rule, enum command command)
{
    if (!(rule->command_bits >> command & 1))
        rule->commands[rule->command_count++] = (uint8_t)command;
    rule->command_bits |= 1U << command;
}

void take_command(struct rule *rule, enum command command)
{
    uint8_t kept = 0;
    for (int i = 0; i < rule->command_count; i++)
        if (rule->commands[i] != command)
            rule->commands[kept++] = rule->commands[i];
    rule->command_count = kept;
    rule->command_bits &= ~(1U << command);
}

void add_rule(struct reformulation *copy, struct rule rule)
{
    VEC_PUSH(&copy->game.arena, copy->game.code.rules, rule);
}

void add_last_rule(struct reformulation *copy, struct rule rule)
{
    struct code *code = &copy->game.code;
    VEC_PUSH(&copy->game.arena, code->groups,
             (struct group){.first_rule = code->rules.count, .rule_count = 1, .loop_start = -1});
    add_rule(copy, rule);
}

/* The copy has all the game's rules, so whatever varies in the game varies in it too. */
static void take_position(const struct reformulation *copy, struct machine *machine, word *state)
{
    const struct machine *from = &copy->source->machine;
    const struct program *program = from->program;
    int words = machine->words, objects = copy->game.objects.count;
    bits_copy(machine->planes, machine->program->start, objects * words);
    for (int i = 0; i < program->varying.count; i++)
        bits_copy(machine_plane(machine, program->varying.at[i]),
                  plane_at(from->checkpoint, words, i), words);
    machine_save(machine, machine->checkpoint);
    bits_copy(machine->planes, from->planes, copy->first_marker * words);
    bits_copy(machine_plane(machine, objects), machine_plane(from, copy->first_marker),
              (program->planes - copy->first_marker) * words);
    machine->drawn = from->drawn;
    machine_copy_state(machine, machine, state); /* Brings what it derives up to date. */
    machine->met_chance = from->met_chance;
    machine->is_won = from->is_won;
    machine->exit = from->exit;
}

/* A play of the copy, at the source's position. */
static pzs_status start_reformulation(struct reformulation *copy, pzs_play **out)
{
    *out = NULL;
    if (copy->game.arena.failed)
        return PZS_NO_MEMORY;
    /* The source's position is past the opening turn. Only a restart runs that again. */
    bool *opens = &copy->game.options.run_rules_on_level_start, would_open = *opens;
    enum program_mode mode = copy->source->program->mode;
    struct program *program = program_new(&copy->game, copy->board, mode);
    *opens = false;
    pzs_status status = play_start(program, copy->source->seed, 0, out);
    *opens = would_open;
    if (status == PZS_OK)
        take_position(copy, &(*out)->machine, (*out)->before_move);
    return status;
}

pzs_status solve_reformulation(struct reformulation *copy, struct budget *budget,
                               struct portion portion, pzs_solution **out)
{
    pzs_play *play;
    pzs_status status = start_reformulation(copy, &play);
    if (status == PZS_OK)
        status = budget_solve(budget, play, portion, out);
    pzs_play_free(play);
    return status;
}
