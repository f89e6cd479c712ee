#include "cli/junit.h"

#include "cli/cli.h"

#include <stdlib.h>

/* A case's element tells which exit status it would give alone. */
static void print_outcome(FILE *file, int status, const char *message)
{
    static const char *const tags[] = {[EXIT_YES] = "system-out",
                                       [EXIT_NO] = "failure",
                                       [EXIT_TROUBLE] = "error",
                                       [EXIT_UNKNOWN] = "skipped"};
    fprintf(file, "    <%s%s", tags[status], status == EXIT_YES ? ">" : " message=\"");
    print_xml_text(file, message);
    fprintf(file, "%s\n  </testcase>\n", status == EXIT_YES ? "</system-out>" : "\"/>");
}

static void print_case_start(FILE *file, const char *name)
{
    fputs("  <testcase classname=\"", file);
    print_xml_text(file, name);
}

static void print_answer_case(FILE *file, const struct answer *answer)
{
    struct text notes = {0};
    text_printf(&notes, "%s: ", verdict_name(answer->result.verdict));
    describe_answer(answer, &notes);
    print_case_start(file, answer->file);
    fprintf(file, "\" name=\"level %d\" time=\"%.6f\">\n", answer->level, answer->result.seconds);
    print_outcome(file, answer_exit_status(answer), notes.bytes);
    text_release(&notes);
}

bool write_junit(const char *path, const struct answer *answers, int count,
                 const struct file_error *errors, int error_count)
{
    int by_status[EXIT_UNKNOWN + 1] = {[EXIT_TROUBLE] = error_count};
    FOR_EACH_IN (answer, answers, 0, count)
        by_status[answer_exit_status(answer)]++;
    char *bytes = NULL;
    size_t length = 0;
    FILE *file = or_exit(open_memstream(&bytes, &length));
    fprintf(file,
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
            "<testsuite name=\"pzs\" tests=\"%d\" failures=\"%d\" errors=\"%d\" skipped=\"%d\">\n",
            count + error_count, by_status[EXIT_NO], by_status[EXIT_TROUBLE],
            by_status[EXIT_UNKNOWN]);
    FOR_EACH_IN (answer, answers, 0, count)
        print_answer_case(file, answer);
    FOR_EACH_IN (error, errors, 0, error_count) {
        print_case_start(file, error->file);
        fputs("\" name=\"load\" time=\"0\">\n", file);
        print_outcome(file, EXIT_TROUBLE, error->message);
    }
    fputs("</testsuite>\n", file);
    or_exit(fclose(file) == 0 ? bytes : NULL);
    bool is_written = write_file(path, bytes, length);
    free(bytes);
    return is_written;
}
