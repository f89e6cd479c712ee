#include "cli/solutions.h"

#include "cli/cli.h"
#include "cli/moves.h"
#include "pzs/forks.h"

#include <ctype.h>
#include <inttypes.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { FORMAT_VERSION = 1 };

#define BLANKS " \t\xc2\xa0"

static const char *next_word(char **line)
{
    char *word = *line + strspn(*line, BLANKS);
    *line = word + strcspn(word, BLANKS);
    if (**line)
        *(*line)++ = '\0';
    return word;
}

static bool read_number(const char *word, int base, uint64_t *number)
{
    char *end;
    *number = strtoull(word, &end, base);
    return *word && *word != '-' && !*end;
}

/* The seed is in hex, since it may hold anything. */
static const char *read_seed(struct solution_file *file, const char *hex)
{
    size_t length = strlen(hex);
    char *seed = or_exit(ARENA_NEW(&file->arena, char, length / 2 + 1));
    for (size_t i = 0; i < length; i += 2) {
        uint64_t byte;
        if (length % 2 || !read_number((char[]){hex[i], hex[i + 1], '\0'}, 16, &byte) || !byte)
            return "expected the seed's bytes in hex";
        seed[i / 2] = (char)byte;
    }
    file->seed = seed;
    return NULL;
}

static bool are_moves(const char *text)
{
    while (pzs_move_length(text) > 1 || (*text && strchr(MOVE_LETTERS, *text)))
        text += pzs_move_length(text);
    return !*text;
}

static const char *read_level(struct solution_file *file, char *line, int line_number)
{
    uint64_t level, fingerprint;
    if (!read_number(next_word(&line), 10, &level) || !level || level > INT_MAX)
        return "expected a level's number";
    if (!read_number(next_word(&line), 16, &fingerprint))
        return "expected a level's fingerprint, in hex";
    const char *kind = next_word(&line), *written = next_word(&line);
    if (strcasecmp(kind, "shortest") != 0 && strcasecmp(kind, "found") != 0)
        return "expected 'shortest' or 'found'";
    if (!*written || *next_word(&line) || (strcmp(written, "-") != 0 && !are_moves(written)))
        return "expected moves, made of the letters u d l r x t and clicks such as [3,4], or '-' "
               "for none";
    char *moves =
        or_exit(arena_string(&file->arena, written, *written == '-' ? 0 : strlen(written)));
    for (char *move = moves; *move; move++)
        *move = (char)tolower((unsigned char)*move);
    VEC_PUSH(&file->arena, file->solutions,
             (struct saved_solution){(int)level, line_number, fingerprint,
                                     strcasecmp(kind, "shortest") == 0, moves, false});
    return file->arena.failed ? "out of memory" : NULL;
}

/* NULL, or what is wrong. */
static const char *read_line(struct solution_file *file, char *line, int line_number,
                             bool *has_header)
{
    const char *first = next_word(&line);
    uint64_t version;
    if (!*first || *first == '#')
        return NULL;
    if (*has_header && strcasecmp(first, "seed") == 0)
        return read_seed(file, next_word(&line));
    if (*has_header)
        return strcasecmp(first, "level") == 0 ? read_level(file, line, line_number)
                                               : "expected 'level' or 'seed'";
    if (strcasecmp(first, "pzs-solutions") != 0 || !read_number(next_word(&line), 10, &version))
        return "this is not a file from 'pzs solve --save': it should start with 'pzs-solutions 1'";
    *has_header = true;
    return version == FORMAT_VERSION ? NULL : "this version of the format needs a newer pzs";
}

bool read_solutions(const char *path, struct solution_file *file)
{
    struct input_file input;
    struct text text = {0};
    *file = (struct solution_file){.seed = "0"};
    if (!read_input(path, &input))
        return false;
    const char *fault = NULL;
    if (input.text.length > PZS_MAX_SOURCE_BYTES)
        fault = "the file is larger than the limit of 16 MiB";
    else if (!text_decode(&text, input.text.bytes, input.text.length))
        fault = "this is not a text file";
    or_exit(text.failed ? NULL : &text);
    int line_number = 0;
    bool has_header = false;
    for (char *rest = text.bytes; !fault && rest;)
        fault = read_line(file, strsep(&rest, "\n"), ++line_number, &has_header);
    if (!fault && !has_header)
        fault = "the file is empty";
    if (fault)
        complain("%s:%d: %s", input.name, MAX(line_number, 1), fault);
    text_release(&input.text);
    text_release(&text);
    return !fault;
}

bool write_solutions(const char *path, const struct solution_file *file, bool keeps_backup)
{
    struct text text = {0};
    text_printf(&text, "pzs-solutions %d\nseed ", FORMAT_VERSION);
    for (const char *byte = file->seed; *byte; byte++)
        text_printf(&text, "%02x", (unsigned char)*byte);
    text_put(&text, "\n");
    FOR_EACH (solution, file->solutions)
        text_printf(&text, "level %d %016" PRIx64 " %s %s\n", solution->level,
                    solution->fingerprint, solution->shortest ? "shortest" : "found",
                    *solution->moves ? solution->moves : "-");
    or_exit(text.failed ? NULL : &text);
    bool is_written = write_file_keeping(path, text.bytes, text.length, keeps_backup);
    text_release(&text);
    return is_written;
}

void match_solutions(struct solution_file *file, const pzs_game *game,
                     const struct saved_solution **by_level)
{
    enum { BY_BOTH, BY_DRAWING, BY_NUMBER, WAYS };
    for (int way = 0; way < WAYS; way++) {
        for (int level = 1; level <= pzs_game_level_count(game); level++) {
            if (by_level[level])
                continue;
            uint64_t fingerprint = pzs_game_level_fingerprint(game, level);
            FOR_EACH (solution, file->solutions) {
                if (solution->is_claimed || (way != BY_DRAWING && solution->level != level) ||
                    (way != BY_NUMBER && solution->fingerprint != fingerprint))
                    continue;
                solution->is_claimed = true;
                by_level[level] = solution;
                break;
            }
        }
    }
}

int moves_to_win(const pzs_game *game, int level, const char *seed, const char *moves)
{
    pzs_play *play;
    pzs_status status = pzs_play_new(game, level, seed, 0, &play);
    int made = 0;
    while (status == PZS_OK && !pzs_play_won(play) && moves[made])
        status = pzs_play_move(play, moves[made++]);
    or_exit(status == PZS_NO_MEMORY ? NULL : &status);
    bool wins = status == PZS_OK && pzs_play_won(play);
    pzs_play_free(play);
    return wins ? made : -1;
}
