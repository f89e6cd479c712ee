/* Printing. A game's text, or a file's name, reaches the terminal only through these. */
#ifndef PZS_CLI_OUTPUT_H
#define PZS_CLI_OUTPUT_H

#include "base/json.h"
#include "base/memory.h"
#include "base/text.h"

#include <stdio.h>

/* With control characters shown as U+FFFD. */
void print_line_safely(FILE *file, const char *text);
void print_lines_safely(FILE *file, const char *text); /* Keeps line feeds. */
void print_json_string(FILE *file, const char *text);
/* Closes an object that json_open began, prints it on standard output and releases the text. */
void print_json_line(struct text *object);
void print_xml_text(FILE *file, const char *text);
int display_width(const char *text);
/* Safely, and filled with blanks to `width` columns. */
void print_padded(FILE *file, const char *text, int width);

/* "pzs: ...", on standard error. */
void complain(const char *format, ...) PRINTF_LIKE(1, 2);
const char *last_complaint(void); /* Of this thread, without "pzs: ". Valid until the next. */
/* For what the program cannot do without. */
void *or_exit(void *memory);
/* Flushes standard output, and gives `status` unless something could not be written. */
int finish_output(int status);

#endif
