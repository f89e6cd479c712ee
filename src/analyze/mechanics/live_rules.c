/* Rules that can fire, and rules that do.
 *
 * A level's exact program keeps every rule that could change the board or give a command there, and
 * play runs nothing else. So a written rule with no part in that program is proved never to fire.
 */
#include "analyze/mechanics/live_rules.h"

#include "engine/program.h"
#include "lang/syntax/report.h"
#include "pzs/swap.h"

#include <string.h>

int rule_on_line(const pzs_game *game, int line)
{
    int low = 0, high = game->written_rules.count;
    while (low < high) {
        int middle = (low + high) / 2;
        if (game->written_rules.at[middle].line < line)
            low = middle + 1;
        else
            high = middle;
    }
    return pzs_game_rule_line(game, low) == line ? low : -1;
}

static void mark_line(const pzs_game *game, int line, bool *marks)
{
    int rule = rule_on_line(game, line);
    if (rule >= 0)
        marks[rule] = true;
}

pzs_status pzs_game_mark_live_rules(const pzs_game *game, int level, bool *can_fire)
{
    if (level < 1 || level > game->levels.count)
        return PZS_BAD_ARGUMENT;
    struct program *program = program_for_level(game, &game->levels.at[level - 1], PROGRAM_EXACT);
    if (!program)
        return PZS_NO_MEMORY;
    FOR_EACH (rule, program->code.rules)
        mark_line(game, rule->line, can_fire);
    program_free(program);
    return PZS_OK;
}

pzs_status replay_level(const pzs_game *game, int level, const char *seed, const char *moves,
                        int *made, bool *fired)
{
    pzs_play *play;
    pzs_status status = pzs_play_new(game, level, seed, fired ? PZS_PLAY_EXPLAIN : 0, &play);
    int count = 0;
    while (status == PZS_OK) {
        const pzs_events *events = pzs_play_events(play);
        FOR_EACH_IN (firing, events->firings, 0, fired ? events->firing_count : 0)
            mark_line(game, firing->line, fired);
        if (pzs_play_won(play) || !moves[count])
            break;
        status = pzs_play_move(play, moves[count++]);
    }
    *made = status == PZS_OK && pzs_play_won(play) ? count : -1;
    pzs_play_free(play);
    return status == PZS_NO_MEMORY ? status : PZS_OK;
}

/* An object that the rule asks for and no level ever has, or -1. */
static int missing_object(const pzs_game *game, int line, const bool *appears)
{
    int missing = -1;
    FOR_EACH (rule, game->code.rules) {
        int lacked = -1;
        if (rule->line != line)
            continue;
        FOR_EACH_RULE_SEGMENT (segment, &game->code, rule)
            FOR_EACH_TEST (op, &game->code, segment)
                if (op->code == OP_REQUIRE && !is_movement_plane(game, op->operand) &&
                    !appears[op->operand])
                    lacked = op->operand;
        if (lacked < 0)
            return -1;
        missing = missing < 0 ? lacked : missing;
    }
    return missing;
}

static void warn_of_rule(const pzs_game *game, const struct written_rule *rule, const bool *appears,
                         struct report *report)
{
    int start = source_line_start(report->source, 0, rule->line);
    struct span at = source_trim(report->source, source_whole_line(report->source, start));
    int missing = missing_object(game, rule->line, appears);
    if (missing >= 0)
        report_warning(report, at, "this rule can fire in no level, since none ever has '%s'",
                       game->objects.at[missing].written_name);
    else
        report_warning(report, at,
                       "this rule can fire in no level: it never matches, or it changes nothing");
}

/* Stops at the level that leaves no rule in doubt. */
static bool survey_levels(const pzs_game *game, bool *can_fire, bool *appears)
{
    for (int i = 0;
         i < game->levels.count && memchr(can_fire, 0, (size_t)game->written_rules.count); i++) {
        struct program *program = program_for_level(game, &game->levels.at[i], PROGRAM_EXACT);
        if (!program)
            return false;
        FOR_EACH (rule, program->code.rules)
            mark_line(game, rule->line, can_fire);
        for (int object = 0; object < game->objects.count; object++)
            appears[object] |= program->kinds[object] != PLANE_ABSENT;
        program_free(program);
    }
    return true;
}

pzs_status pzs_game_warn_of_dead_rules(const pzs_game *game, pzs_diags *diags)
{
    struct arena arena = {0};
    struct source source = {0};
    struct report report = {.source = &source, .arena = &arena};
    bool *can_fire = ARENA_NEW(&arena, bool, game->written_rules.count);
    bool *appears = ARENA_NEW(&arena, bool, game->objects.count);
    source_add(&source, &arena, game->layout.bytes, game->layout.length);
    bool is_done = !arena.failed && survey_levels(game, can_fire, appears);
    for (int i = 0; is_done && game->levels.count && i < game->written_rules.count; i++)
        if (!can_fire[i] && game->written_rules.at[i].line <= source.line_starts.count)
            warn_of_rule(game, &game->written_rules.at[i], appears, &report);
    is_done = is_done && !arena.failed && report_publish(&report, diags);
    source_release(&source);
    arena_release(&arena);
    return is_done ? PZS_OK : PZS_NO_MEMORY;
}
