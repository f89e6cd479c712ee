#include "cli/moves.h"

#include "cli/output.h"
#include "pzs/forks.h"

#include <stdlib.h>
#include <string.h>

/* A few digits could otherwise ask for more undo history than memory holds. */
enum { MAX_MOVES = 1000000, MAX_NESTING = 32 };

struct move_reader {
    const char *at;
    struct text moves;
    const char *fault; /* What is wrong with the character at `at`. */
};

static char next_character(struct move_reader *reader)
{
    reader->at += strspn(reader->at, MOVE_BLANKS);
    return *reader->at;
}

/* Collections wrap their lines anywhere, even within a number. */
static size_t read_count(struct move_reader *reader)
{
    if (next_character(reader) < '1' || *reader->at > '9')
        return 1;
    size_t count = 0;
    for (; next_character(reader) >= '0' && *reader->at <= '9'; reader->at++)
        count = MIN(count * 10 + (size_t)(*reader->at - '0'), (size_t)MAX_MOVES + 1);
    return count;
}

/* Makes `count` copies in all of the moves from `start` on. */
static void repeat_moves(struct move_reader *reader, size_t start, size_t count)
{
    size_t length = reader->moves.length - start;
    if (start + (uint64_t)length * count > MAX_MOVES)
        reader->fault = "passes the limit of a million moves";
    if (reader->fault || count == 1 || !length)
        return;
    char *run = or_exit(strdup(reader->moves.bytes + start));
    while (--count)
        text_put(&reader->moves, run);
    free(run);
}

/* Leaves the reader at the move's last character. */
static void read_pointer(struct move_reader *reader)
{
    const char *first = reader->at;
    size_t start = reader->moves.length;
    for (;; reader->at++) {
        char character = next_character(reader);
        text_add(&reader->moves, &character, character != '\0');
        if (reader->at > first && (!character || !strchr("0123456789,", character)))
            break;
    }
    if (pzs_move_length((const char *)or_exit(reader->moves.bytes) + start))
        return;
    reader->at = first;
    reader->fault = "opens no move of the mouse, such as [3,4], {3,4} or [3,4><4,4><4,4]";
}

/* Stops at the end, at a fault, or at the parenthesis that closes this group. */
static void read_group(struct move_reader *reader, int depth)
{
    while (!reader->fault && next_character(reader) && (!depth || *reader->at != ')')) {
        size_t start = reader->moves.length, count = read_count(reader);
        const char *first = reader->at;
        if (*first == '(' && depth == MAX_NESTING) {
            reader->fault = "opens too many groups";
        } else if (*first == '(') {
            reader->at++;
            read_group(reader, depth + 1);
            if (!reader->fault && !*reader->at) {
                reader->at = first;
                reader->fault = "opens a group that is never closed";
            }
        } else if (!*first) {
            reader->at--;
            reader->fault = "ends a count that no move follows";
        } else if (strchr(MOVE_LETTERS, *first)) {
            text_add(&reader->moves, first, 1);
        } else if (strchr("[{<", *first)) {
            read_pointer(reader);
        } else {
            reader->fault = "is not one of u d l r x t z s, nor a click such as [3,4]";
        }
        if (!reader->fault)
            repeat_moves(reader, start, count);
        reader->at += !reader->fault;
    }
}

char *read_moves(const struct usage *usage, const char *written)
{
    struct move_reader reader = {.at = written};
    text_put(&reader.moves, "");
    read_group(&reader, 0);
    if (!reader.fault)
        return or_exit(text_take(&reader.moves));
    usage_error(usage, "character %td of --moves %s", reader.at - written + 1, reader.fault);
    text_release(&reader.moves);
    return NULL;
}

void complain_of_move(const pzs_game *game, const char *name, int level, int turn, char move,
                      pzs_status status)
{
    int line = pzs_game_level_line(game, level);
    if (status == PZS_BAD_ARGUMENT && turn)
        complain("%s:%d: level %d stops at move %d: %s", name, line, level, turn,
                 pzs_game_mouse(game) ? "that cell is outside the level"
                                      : "the game takes no clicks");
    else if (turn)
        complain("%s:%d: level %d stops at move %d (%c): %s", name, line, level, turn, move,
                 pzs_status_text(status));
    else
        complain("%s:%d: level %d cannot start: %s", name, line, level, pzs_status_text(status));
}
