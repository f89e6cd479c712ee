#include "cli/play/record.h"

#include "cli/cli.h"
#include "cli/moves.h"

#include <string.h>
#include <unistd.h>

bool record_open(struct record *record, const char *path)
{
    *record = (struct record){.path = path};
    if (!path || !is_file_with_text(path))
        return !path || access(path, F_OK) == 0 || write_file(path, "", 0);
    struct input_file old;
    if (!read_input(path, &old))
        return false;
    bool is_record =
        strspn(old.text.bytes, MOVE_LETTERS MOVE_POINTS MOVE_BLANKS) == old.text.length;
    if (!is_record)
        complain("%s holds something other than moves, and is left as it is", path);
    text_release(&old.text);
    return is_record;
}

void record_release(struct record *record)
{
    FOR_EACH (line, record->lines)
        text_release(line);
    arena_release(&record->arena);
}

void record_moves(struct record *record, int level, const char *moves)
{
    if (!record->path || !*moves)
        return;
    or_exit(VEC_RESERVE(&record->arena, record->lines, level) ? record : NULL);
    record->lines.count = MAX(record->lines.count, level);
    struct text *line = &record->lines.at[level - 1];
    if (line->bytes && strcmp(line->bytes, moves) == 0)
        return;
    text_release(line);
    text_put(line, moves);
    or_exit(line->bytes);
    record->is_unsaved = true;
}

bool record_save(struct record *record)
{
    if (!record->is_unsaved)
        return true;
    struct text text = {0};
    FOR_EACH (line, record->lines)
        text_printf(&text, "%s\n", line->bytes ? line->bytes : "");
    record->is_unsaved =
        !write_file(record->path, or_exit(text.failed ? NULL : text.bytes), text.length);
    text_release(&text);
    return !record->is_unsaved;
}
