#include "cli/answer.h"

#include "cli/cli.h"
#include "pzs/forks.h"

#include <inttypes.h>
#include <string.h>

static const char *const check_names[] = {"", "holds", "shorter", "broken", "new"};

const char *verdict_name(pzs_verdict verdict)
{
    static const char *const names[] = {"unknown", "solvable", "unsolvable"};
    return names[verdict];
}

void adopt_moves(pzs_solution *result, const char *moves)
{
    int length = pzs_move_count(moves);
    if (result->verdict == PZS_SOLVABLE && result->length <= length)
        return;
    result->verdict = PZS_SOLVABLE;
    result->moves = moves;
    result->length = length;
    result->shortest = result->lower_bound >= length;
    result->algorithm = "replay";
}

void describe_result(const pzs_solution *result, bool wants_shortest, struct text *out)
{
    bool is_solved = result->verdict == PZS_SOLVABLE;
    if (is_solved && result->shortest)
        text_put(out, "shortest");
    else if (is_solved && (wants_shortest || result->lower_bound > 1))
        text_printf(out, "between %d and %d moves", result->lower_bound, result->length);
    else if (is_solved)
        text_put(out, "not proved shortest");
    else if (result->verdict == PZS_UNKNOWN && result->lower_bound > 1)
        text_printf(out, "none within %d move%s", result->lower_bound - 1,
                    result->lower_bound == 2 ? "" : "s");
    text_printf(out, "%s%s", out->length && *result->reason ? "; " : "", result->reason);
    or_exit(out->failed ? NULL : out);
}

void describe_answer(const struct answer *answer, struct text *out)
{
    struct text result = {0};
    describe_result(&answer->result, answer->wants_shortest, &result);
    if (answer->check == CHECK_SHORTER)
        text_printf(out, "was %d moves; ", pzs_move_count(answer->saved->moves));
    if (answer->check == CHECK_BROKEN)
        text_put(out, "the saved solution no longer wins; ");
    if (answer->until_checkpoint && answer->result.verdict == PZS_SOLVABLE)
        text_put(out, answer->result.ends_at_checkpoint ? "to a checkpoint; " : "to the win; ");
    else if (answer->until_checkpoint && answer->result.verdict == PZS_UNSOLVABLE)
        text_put(out, "no new checkpoint can be reached either; ");
    text_printf(out, "%s%s%s", result.bytes, answer->result.length ? ": " : "",
                answer->result.moves);
    text_release(&result);
    or_exit(out->failed ? NULL : out);
}

void print_answer_heading(bool verifies)
{
    printf("Level   Line  Verdict     Moves      States  Seconds  %sNotes\n",
           verifies ? "Saved    " : "");
}

static void print_alternatives(const struct answer *answer)
{
    const pzs_solution *result = &answer->result;
    for (int i = 0; i < result->alternative_count; i++) {
        const pzs_alternative *other = result->alternatives[i];
        printf("%14sanother    %6d  ", "", other->length);
        print_line_safely(stdout, other->difference);
        printf(": %s\n", other->moves);
    }
    if (result->has_no_other)
        printf("%14sno other solution differs in what it does\n", "");
    else if (result->alternative_count + 1 < answer->solutions)
        printf("%14sno other was found, though there may be one\n", "");
}

void print_answer_row(const struct answer *answer)
{
    const pzs_solution *result = &answer->result;
    struct text notes = {0};
    describe_answer(answer, &notes);
    printf("%5d %6d  %-10s ", answer->level, pzs_game_level_line(answer->game, answer->level),
           verdict_name(result->verdict));
    if (result->verdict == PZS_SOLVABLE)
        printf("%6d", result->length);
    else
        printf("%6s", "-");
    printf(" %11" PRIu64 " %8.3f  %-*s", result->states, result->seconds, answer->check ? 9 : 0,
           check_names[answer->check]);
    print_line_safely(stdout, notes.bytes);
    putchar('\n');
    text_release(&notes);
    if (answer->solutions > 1 && result->verdict == PZS_SOLVABLE)
        print_alternatives(answer);
}

void json_result(struct text *out, const pzs_solution *result)
{
    json_string(out, "verdict", verdict_name(result->verdict));
    if (result->verdict == PZS_SOLVABLE) {
        json_string(out, "moves", result->moves);
        json_int(out, "length", result->length);
    }
    json_bool(out, "shortest", result->shortest);
    json_int(out, "lower_bound", result->lower_bound);
    if (*result->reason)
        json_string(out, "reason", result->reason);
    if (result->endless_moves) {
        json_uint(out, "endless_moves", result->endless_moves);
        json_string(out, "endless_path", result->endless_path);
    }
    json_uint(out, "states", result->states);
    json_uint(out, "turns", result->turns);
    json_uint(out, "stored", result->stored);
    json_uint(out, "bytes", result->bytes);
    json_fixed(out, "seconds", result->seconds, 6);
    json_string(out, "algorithm", result->algorithm);
}

static void json_solution(struct text *out, const char *moves, int length, const char *difference)
{
    json_open(out, NULL, '{');
    json_string(out, "moves", moves);
    json_int(out, "length", length);
    if (difference)
        json_string(out, "difference", difference);
    json_close(out, '}');
}

static void json_solutions(struct text *out, const pzs_solution *result)
{
    json_open(out, "solutions", '[');
    if (result->verdict == PZS_SOLVABLE)
        json_solution(out, result->moves, result->length, NULL);
    FOR_EACH_IN (other, result->alternatives, 0, result->alternative_count)
        json_solution(out, (*other)->moves, (*other)->length, (*other)->difference);
    json_close(out, ']');
    json_bool(out, "no_other", result->has_no_other);
}

void json_answer(struct text *out, const struct answer *answer)
{
    json_string(out, "file", answer->file);
    json_int(out, "level", answer->level);
    json_int(out, "line", pzs_game_level_line(answer->game, answer->level));
    if (answer->from)
        json_string(out, "from", answer->from);
    json_result(out, &answer->result);
    if (answer->until_checkpoint && answer->result.verdict == PZS_SOLVABLE)
        json_string(out, "reaches", answer->result.ends_at_checkpoint ? "checkpoint" : "win");
    if (answer->solutions)
        json_solutions(out, &answer->result);
    if (answer->check)
        json_string(out, "saved", check_names[answer->check]);
    if (answer->saved)
        json_int(out, "saved_length", pzs_move_count(answer->saved->moves));
}

int answer_exit_status(const struct answer *answer)
{
    if (answer->has_failed)
        return EXIT_TROUBLE;
    if (answer->result.verdict == PZS_UNSOLVABLE || answer->check == CHECK_SHORTER)
        return EXIT_NO;
    bool is_open = answer->result.verdict == PZS_UNKNOWN ||
                   (answer->wants_shortest && !answer->result.shortest);
    return is_open ? EXIT_UNKNOWN : EXIT_YES;
}
