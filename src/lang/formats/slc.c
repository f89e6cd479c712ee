/* SLC, the XML format of Sokoban collections: each <Level> holds its rows as <L> elements. Expat
 * parses the file, which by now is UTF-8 whatever its declaration says. */
#include "lang/formats/collection.h"
#include "lang/formats/sokoban_board.h"

#include <expat.h>
#include <stdlib.h>
#include <string.h>

struct slc_reader {
    struct compiler *compiler;
    int file;
    XML_Parser parser;
    struct sokoban_board board;
    struct span level_at, row_at;
    bool in_level, in_row;
    long stated_height;
    struct text row;
};

bool is_slc(const struct source *source, int file)
{
    static const char root[] = "<sokobanlevels";
    const char *at = (const char *)source->shape.at + source->files.at[file].start,
               *end = (const char *)source->shape.at + source->files.at[file].end;
    while (at < end && (*at == ' ' || *at == '\n'))
        at++;
    if (at == end || *at != '<')
        return false;
    for (; end - at >= (ptrdiff_t)strlen(root); at++)
        if (memcmp(at, root, strlen(root)) == 0)
            return true;
    return false;
}

static struct span current_line(const struct slc_reader *reader)
{
    const struct source *source = &reader->compiler->source;
    int last = source_line_at(source, source->files.at[reader->file].end - 1);
    int line = (int)MIN(XML_GetCurrentLineNumber(reader->parser), (XML_Size)last);
    return source_trim(source,
                       source_whole_line(source, source_line_start(source, reader->file, line)));
}

static void stop_after_error(const struct slc_reader *reader)
{
    if (reader->compiler->report.fatal || reader->compiler->arena->failed)
        XML_StopParser(reader->parser, XML_FALSE);
}

static void open_element(void *context, const char *name, const char **attributes)
{
    struct slc_reader *reader = context;
    bool is_level = strcasecmp(name, "level") == 0, is_row = strcasecmp(name, "l") == 0;
    if (reader->in_row || (is_level && reader->in_level) || (is_row && !reader->in_level)) {
        report_fatal(&reader->compiler->report, current_line(reader),
                     "a <Level> holds rows as <L> elements, and those hold only text");
    } else if (is_level) {
        reader->in_level = true;
        reader->level_at = current_line(reader);
        reader->stated_height = 0;
        for (; *attributes; attributes += 2)
            if (strcasecmp(attributes[0], "height") == 0)
                reader->stated_height = strtol(attributes[1], NULL, 10);
    } else if (is_row) {
        reader->in_row = true;
        reader->row_at = current_line(reader);
        reader->row.length = 0;
    }
    stop_after_error(reader);
}

static void add_text(void *context, const char *text, int length)
{
    struct slc_reader *reader = context;
    if (reader->in_row)
        text_add(&reader->row, text, (size_t)length);
    else if (reader->in_level && memchr(text, '#', (size_t)length))
        report_warning(&reader->compiler->report, current_line(reader),
                       "this text is in no <L>, so it is not a row of the board");
    reader->compiler->arena->failed |= reader->row.failed;
}

static void close_row(struct slc_reader *reader)
{
    int length = (int)reader->row.length, fault;
    while (length && reader->row.bytes[length - 1] == ' ')
        length--;
    if (!length)
        sokoban_board_add_rows(&reader->board, "-", 1, reader->row_at);
    else if (sokoban_row_kind(reader->row.bytes, length, &fault) != ROW_NONE)
        sokoban_board_add_rows(&reader->board, reader->row.bytes, length, reader->row_at);
    else
        report_bad_row(reader->compiler, reader->row_at);
}

static void close_level(struct slc_reader *reader)
{
    struct report *report = &reader->compiler->report;
    if (!reader->board.cells.count)
        report_fatal(report, reader->level_at, "this level has no rows");
    if (!sokoban_board_measure(&reader->board))
        return;
    if (reader->stated_height && reader->stated_height != reader->board.height)
        report_warning(report, reader->level_at, "this level has %d rows, but says %ld",
                       reader->board.height, reader->stated_height);
    sokoban_board_keep(&reader->board);
}

static void close_element(void *context, const char *name)
{
    struct slc_reader *reader = context;
    if (reader->compiler->report.fatal || reader->compiler->arena->failed) {
        stop_after_error(reader);
    } else if (reader->in_row) {
        reader->in_row = false;
        close_row(reader);
    } else if (strcasecmp(name, "level") == 0) {
        reader->in_level = false;
        close_level(reader);
    }
}

/* No collection has one, and its entities could make a small file as large as they like. */
static void refuse_definitions(void *context, const char *name, const char *system_id,
                               const char *public_id, int has_definitions)
{
    struct slc_reader *reader = context;
    (void)name, (void)system_id, (void)public_id;
    if (has_definitions)
        report_fatal(&reader->compiler->report, current_line(reader),
                     "an SLC file has no definitions in its DOCTYPE");
    stop_after_error(reader);
}

static void *allocate(size_t size)
{
    return memory_new(1, size);
}

void read_slc(struct compiler *compiler, int file)
{
    static const XML_Memory_Handling_Suite memory = {allocate, memory_resize, memory_free};
    struct span whole = compiler->source.files.at[file];
    struct slc_reader reader = {.compiler = compiler, .file = file};
    if (!sokoban_board_init(&reader.board, compiler, (struct span){whole.start, whole.start}))
        return;
    if (!(reader.parser = XML_ParserCreate_MM("UTF-8", &memory, NULL))) {
        compiler->arena->failed = true;
        return;
    }
    XML_SetUserData(reader.parser, &reader);
    XML_SetElementHandler(reader.parser, open_element, close_element);
    XML_SetCharacterDataHandler(reader.parser, add_text);
    XML_SetStartDoctypeDeclHandler(reader.parser, refuse_definitions);
    const char *text = source_bytes(&compiler->source, whole.start);
    int length = (int)(source_bytes(&compiler->source, whole.end) - text);
    if (XML_Parse(reader.parser, text, length, XML_TRUE) == XML_STATUS_ERROR) {
        enum XML_Error error = XML_GetErrorCode(reader.parser);
        compiler->arena->failed |= error == XML_ERROR_NO_MEMORY;
        if (!compiler->report.fatal)
            report_fatal(&compiler->report, current_line(&reader), "this is not sound XML: %s",
                         XML_ErrorString(error));
    }
    XML_ParserFree(reader.parser);
    text_release(&reader.row);
}
