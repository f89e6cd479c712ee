#include "lang/syntax/scan.h"

#define BEGIN_SCAN \
    const unsigned char *YYCURSOR = text, *YYMARKER = text, *YYCTXMARKER = text; \
    (void)YYMARKER, (void)YYCTXMARKER
#define LENGTH ((int)(YYCURSOR - text))

/*!re2c
    re2c:define:YYCTYPE = "unsigned char";
    re2c:yyfill:enable = 0;

    letter = [a-z0-9_\x80];
    hex3 = [0-9a-f]{3};
    heading = "objects" | "legend" | "sounds" | "collisionlayers" | "rules" | "winconditions"
            | "levels";
    shaded = "gray" | "grey" | "red" | "brown" | "green" | "blue";
    colour = ("dark" | "light")? shaded | "black" | "white" | "orange" | "yellow" | "purple"
           | "pink" | "transparent" | "#" hex3 hex3?;
*/

int scan_blanks(const unsigned char *text)
{
    BEGIN_SCAN;
    /*!re2c
        " "+ { return LENGTH; }
        * { return 0; }
    */
}

int scan_word(const unsigned char *text)
{
    BEGIN_SCAN;
    /*!re2c
        letter+ { return LENGTH; }
        * { return 0; }
    */
}

int scan_heading(const unsigned char *text)
{
    BEGIN_SCAN;
    /*!re2c
        heading / ([^] \ letter) { return LENGTH; }
        * { return 0; }
    */
}

/* It must be alone on its line, since the reference lets the word be a name. */
int scan_transform_heading(const unsigned char *text)
{
    BEGIN_SCAN;
    /*!re2c
        ("transform" | "generation") / " "* [(\n] { return LENGTH; }
        * { return 0; }
    */
}

int scan_equals_row(const unsigned char *text)
{
    BEGIN_SCAN;
    /*!re2c
        "="+ { return LENGTH; }
        * { return 0; }
    */
}

int scan_only_equals(const unsigned char *text)
{
    BEGIN_SCAN;
    /*!re2c
        [= ]+ / "\n" { return LENGTH; }
        * { return 0; }
    */
}

int scan_up_to_comment(const unsigned char *text)
{
    BEGIN_SCAN;
    /*!re2c
        [^(\n]+ { return LENGTH; }
        * { return 0; }
    */
}

int scan_up_to_blank(const unsigned char *text)
{
    BEGIN_SCAN;
    /*!re2c
        [^ ()\n]+ { return LENGTH; }
        * { return 0; }
    */
}

/* Colours need no blank between them. */
int scan_colour(const unsigned char *text)
{
    BEGIN_SCAN;
    /*!re2c
        colour { return LENGTH; }
        * { return 0; }
    */
}

int scan_legend_name(const unsigned char *text)
{
    BEGIN_SCAN;
    /*!re2c
        [^= (\n]+ { return LENGTH; }
        * { return 0; }
    */
}

int scan_message(const unsigned char *text)
{
    BEGIN_SCAN;
    /*!re2c
        "message" { return LENGTH; }
        * { return 0; }
    */
}

int scan_rule_mark(const unsigned char *text)
{
    BEGIN_SCAN;
    /*!re2c
        "->" | [[\]|] { return LENGTH; }
        * { return 0; }
    */
}

int scan_rule_word(const unsigned char *text)
{
    BEGIN_SCAN;
    for (;;) {
        int length = LENGTH;
        /*!re2c
            "->" | [[\]| (\n] { return length; }
            * { continue; }
        */
    }
}

/* A word as the reference's search for comments sees it: a round bracket does not end it. */
int scan_loose_rule_word(const unsigned char *text)
{
    BEGIN_SCAN;
    /*!re2c
        [^[\]| \n]+ { return LENGTH; }
        * { return 0; }
    */
}

/* The rest are the forks'. */

int scan_fork_word(const unsigned char *text)
{
    BEGIN_SCAN;
    /*!re2c
        (letter | "$")+ { return LENGTH; }
        * { return 0; }
    */
}

int scan_tagged_name(const unsigned char *text)
{
    BEGIN_SCAN;
    /*!re2c
        (letter | "$")+ (":" (letter | "$")+)* { return LENGTH; }
        * { return 0; }
    */
}

int scan_fork_heading(const unsigned char *text)
{
    BEGIN_SCAN;
    /*!re2c
        (heading | "tags" | "mappings") / ([^] \ letter) { return LENGTH; }
        * { return 0; }
    */
}

int scan_fork_colour(const unsigned char *text)
{
    BEGIN_SCAN;
    /*!re2c
        letter+ | "#" ([0-9a-f]{3,4} | [0-9a-f]{6} | [0-9a-f]{8}) { return LENGTH; }
        * { return 0; }
    */
}

int scan_sprite_command(const unsigned char *text)
{
    BEGIN_SCAN;
    /*!re2c
        ("canvas" | "copy" | "flip" | "rot" | "scale" | "shift" | "text" | "translate") ":" { return LENGTH; }
        * { return 0; }
    */
}

int scan_sprite_argument(const unsigned char *text)
{
    BEGIN_SCAN;
    /*!re2c
        (letter | [$:<>^.,])+ { return LENGTH; }
        * { return 0; }
    */
}

int scan_layer_mark(const unsigned char *text)
{
    BEGIN_SCAN;
    /*!re2c
        "->" | "--" [-^v<>|]* { return LENGTH; }
        * { return 0; }
    */
}

int scan_level_command(const unsigned char *text)
{
    BEGIN_SCAN;
    /*!re2c
        "goto" | "level" | "link" | "message" | "section" | "title" | "input" { return LENGTH; }
        * { return 0; }
    */
}
