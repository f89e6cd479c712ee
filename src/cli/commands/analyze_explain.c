/* pzs analyze --explain: prints each level's model. */
#include "cli/commands/analyze.h"
#include "pzs/explain.h"

static void print_explanation(const struct survey *survey, int level, const char *explanation)
{
    int line = pzs_game_level_line(survey->game, level);
    if (survey->format == FORMAT_JSON) {
        struct text out = {0};
        json_open(&out, NULL, '{');
        json_string(&out, "file", survey->name);
        json_int(&out, "level", level);
        json_int(&out, "line", line);
        json_raw(&out, "model", explanation);
        print_json_line(&out);
    } else {
        printf("%sLevel %d (line %d)\n", level == survey->levels.at[0].level ? "" : "\n", level,
               line);
        print_lines_safely(stdout, explanation);
    }
}

int explain_levels(const struct survey *survey)
{
    FOR_EACH (level, survey->levels) {
        pzs_board *board;
        char *explanation = NULL;
        pzs_status status = pzs_board_new(survey->game, level->level, &board);
        if (status == PZS_OK)
            status = (survey->format == FORMAT_JSON ? pzs_board_explain_json
                                                    : pzs_board_explain)(board, &explanation);
        pzs_board_free(board);
        if (status != PZS_OK) {
            complain("%s: level %d: %s", survey->name, level->level, pzs_status_text(status));
            return EXIT_TROUBLE;
        }
        print_explanation(survey, level->level, explanation);
        pzs_string_free(explanation);
        if (was_interrupted())
            return EXIT_UNKNOWN;
    }
    return EXIT_YES;
}
