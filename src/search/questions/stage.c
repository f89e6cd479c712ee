/* A stage is solved as a game in which every `checkpoint` rule also wins. Many games save again
 * whenever the player steps on a flag, so a checkpoint counts only if the player is on a cell where
 * none was saved before.
 *
 * A message would hide the `win` of its turn, so that game shows none. A message has one other
 * effect on play: closing it tests the win conditions. Every turn that is not cancelled tests them
 * anyway, so only a position that meets them already could tell, and there the messages stay. Hence
 * every way to a new checkpoint or a win is a solution of the copy, and its proofs hold for the
 * game. The converse may fail, so each solution is replayed in the game itself. */
#include "search/questions/stage.h"

#include "lang/limits.h"
#include "search/questions/reformulation.h"

#include <string.h>

enum timing { EARLY, LATE, TIMINGS };

bool has_checkpoints(const struct code *code)
{
    FOR_EACH (rule, code->rules)
        if (rule->command_bits & COMMAND_BIT(CHECKPOINT))
            return true;
    return false;
}

static enum timing timing_of(const struct code *code, const struct group *group)
{
    return group - code->groups.at >= code->first_late_group ? LATE : EARLY;
}

static bool has_fired(const pzs_play *play, int line)
{
    FOR_EACH (firing, play->journal.firings)
        if (firing->line == line)
            return true;
    return false;
}

static void find_players(struct tracker *tracker)
{
    const pzs_play *play = tracker->play;
    select_cells(play->program, play->machine.planes, &play->program->game->player,
                 tracker->players);
}

/* The players must be where the rules of this timing saw them in the turn just played. */
static void note_checkpoint(struct tracker *tracker, enum timing timing)
{
    const struct program *program = tracker->play->program;
    const struct code *code = &program->game->code;
    word *used = plane_at(tracker->used, program->words, timing);
    FOR_EACH (group, code->groups) {
        FOR_EACH_RULE (rule, code, group) {
            if (rule->command_bits & COMMAND_BIT(CHECKPOINT) && timing_of(code, group) == timing &&
                has_fired(tracker->play, rule->line)) {
                tracker->has_saved = true;
                bits_or(used, tracker->players, program->words);
            }
        }
    }
}

/* Notes the turn that gave this status, and plays and notes its `again` turns. */
static pzs_status follow_turns(struct tracker *tracker, pzs_status status)
{
    for (int turns = 0; status == PZS_OK; turns++) {
        note_checkpoint(tracker, EARLY);
        find_players(tracker);
        note_checkpoint(tracker, LATE);
        if (!pzs_play_is_busy(tracker->play))
            break;
        status = turns < MAX_AGAIN_TURNS ? pzs_play_step(tracker->play) : PZS_MOVE_TOO_LONG;
    }
    return status;
}

static pzs_status follow_moves(struct tracker *tracker, const char *moves)
{
    pzs_status status = PZS_OK;
    for (; *moves && status == PZS_OK; moves++) {
        tracker->has_saved = false;
        find_players(tracker);
        status = follow_turns(tracker, pzs_play_move(tracker->play, *moves));
    }
    return status;
}

pzs_status tracker_init(struct tracker *tracker, const pzs_play *play)
{
    const struct program *program = play->program;
    pzs_board board = {program->game, program->width, program->height, program->start};
    *tracker = (struct tracker){0};
    tracker->used = new_planes(&tracker->arena, TIMINGS, program->words);
    tracker->players = new_planes(&tracker->arena, 1, program->words);
    if (tracker->arena.failed)
        return PZS_NO_MEMORY;
    pzs_status status = play_start(program_new(program->game, &board, program->mode), play->seed,
                                   PZS_PLAY_LIVE | PZS_PLAY_EXPLAIN, &tracker->play);
    if (status != PZS_OK)
        return status;
    select_cells(program, program->start, &program->game->player, tracker->players);
    status = follow_turns(tracker, PZS_OK);
    /* The start is a checkpoint too, so saving it again is no progress. */
    bits_or(plane_at(tracker->used, program->words, LATE), tracker->players, program->words);
    return status == PZS_OK ? follow_moves(tracker, pzs_play_moves(play)) : status;
}

void tracker_release(struct tracker *tracker)
{
    pzs_play_free(tracker->play);
    arena_release(&tracker->arena);
}

/* The tests for a player on a cell that has the marker. */
static void add_player_part(struct reformulation *copy, struct rule *rule, int marker)
{
    const struct selector *player = &copy->game.player;
    VEC(struct op) tests = {0};
    FOR_EACH (object, player->objects) {
        enum opcode code = player->needs_all || player->objects.count == 1 ? OP_REQUIRE
                           : object == &VEC_LAST(player->objects)          ? OP_OR
                                                                           : OP_EITHER;
        VEC_PUSH(&copy->game.arena, tests, (struct op){(uint16_t)code, 0, *object});
    }
    VEC_PUSH(&copy->game.arena, tests, (struct op){OP_FORBID, 0, marker});
    add_part(copy, rule, tests.at, tests.count, -1);
}

static void win_at_checkpoint(struct reformulation *copy, const struct group *group,
                              struct rule *rule, void *context)
{
    const bool *keeps_messages = context;
    if (!*keeps_messages && !(rule->command_bits & COMMAND_BIT(WIN)))
        take_command(rule, COMMAND_MESSAGE);
    if (!(rule->command_bits & COMMAND_BIT(CHECKPOINT)))
        return;
    if (group->is_random || rule->part_count == MAX_RULE_PARTS) { /* It cannot take a twin. */
        give_command(rule, COMMAND_WIN);
        return;
    }
    struct rule twin = begin_rule(copy, rule);
    add_player_part(copy, &twin,
                    copy->first_marker + (int)timing_of(&copy->source->program->game->code, group));
    give_command(&twin, COMMAND_WIN);
    add_rule(copy, twin);
}

static pzs_status search_copy(struct budget *budget, struct tracker *tracker,
                              struct portion portion, pzs_solution **out)
{
    struct reformulation copy;
    const struct machine *machine = &tracker->play->machine;
    bool keeps_messages = board_wins(machine->program, machine->planes, machine->scratch);
    pzs_status status = PZS_NO_MEMORY;
    if (reformulation_init(&copy, tracker->play, TIMINGS)) {
        bits_copy(board_plane(copy.board, copy.first_marker), tracker->used,
                  TIMINGS * machine->words);
        copy_rules(&copy, win_at_checkpoint, &keeps_messages);
        status = solve_reformulation(&copy, budget, portion, out);
    }
    reformulation_release(&copy);
    return status;
}

pzs_status solve_stage(struct budget *budget, struct tracker *tracker, struct portion portion,
                       pzs_solution **out)
{
    *out = NULL;
    pzs_status status = search_copy(budget, tracker, portion, out);
    pzs_solution *solution = *out;
    if (status != PZS_OK || solution->verdict != PZS_SOLVABLE)
        return status;
    status = follow_moves(tracker, solution->moves);
    solution->ends_at_checkpoint = !pzs_play_won(tracker->play);
    if (status != PZS_OK || (solution->ends_at_checkpoint && !tracker->has_saved)) {
        solution->verdict = PZS_UNKNOWN;
        solution->reason = "the moves that were found reach no checkpoint when they are replayed";
        solution->moves = "";
        solution->length = 0;
        solution->shortest = solution->ends_at_checkpoint = false;
    }
    return status == PZS_NO_MEMORY ? status : PZS_OK;
}
