/* Tokens to a tree. Rules are parsed as loosely as the reference reads them, since it runs games
 * with words outside brackets and with brackets that do not pair; rules/read.c judges them. */

%require "3.6"
%define api.pure full
%define api.prefix {grammar_}
%define api.token.prefix {T_}
%define api.value.type union
%param {struct lexer *lexer}
%parse-param {struct tree *tree}
%expect 0

%code requires {
#include "lang/syntax/lexer.h"
}

%code {
#include "lang/check/palette.h"

#define PUSH(vec, ...) VEC_PUSH(lexer->report->arena, vec, __VA_ARGS__)
#define APPEND(vec, more) VEC_APPEND(lexer->report->arena, vec, more)
#define NEW_LIST(list, first) do { (list) = (token_vec){0}; PUSH(list, first); } while (0)

static int grammar_lex(GRAMMAR_STYPE *value, struct lexer *lexer)
{
    return lexer_next(lexer, &value->T_WORD);
}

/* The grammar has a production for every mistake, so only a failed allocation leads here. */
static void grammar_error(struct lexer *lexer, struct tree *tree, const char *message)
{
    (void)tree;
    report_fatal(lexer->report, lexer->line, "%s", message);
}

static void bad_legend(struct lexer *lexer, struct token at, const char *missing)
{
    report_error(lexer->report, at.at, "expected %s after '%s'; a legend line reads 'A = B', "
                 "'A = B and C' or 'A = B or C'", missing, lexer->names->all.at[at.name].text);
}
}

%token <struct token> OBJECTS LEGEND SOUNDS LAYERS RULES WINS LEVELS TRANSFORM
%token <struct token> WORD TEXT IGNORED END_OF_LINE ABANDONED
%token <struct token> OBJECT ALIAS COLOUR BAD_COLOUR PIXEL EQUALS
%token <struct token> RULE OPEN CLOSE BAR ROW MESSAGE BLANK
%token <struct token> TAGS MAPPINGS SPRITE_ROW SPRITE_TEXT CHANGE COMMAND

%type <token_vec> words some_words ignored cell
%type <struct token> cell_word outside_word
%type <struct object_node> object
%type <struct legend_node> definition
%type <struct rule_node> rule_items rule
%type <rule_nodes> rules
%type <struct rule_item> open_part
%type <struct level_node> rows

%%

file: prelude sections;

prelude: %empty
       | prelude WORD END_OF_LINE      { PUSH(tree->options, (struct option_node){.key = $2}); }
       | prelude WORD TEXT END_OF_LINE { PUSH(tree->options, (struct option_node){$2, $3}); }
       ;

sections: %empty | sections section;

section: OBJECTS objects { PUSH(tree->headings, $1); }
       | LEGEND legend   { PUSH(tree->headings, $1); }
       | SOUNDS sounds   { PUSH(tree->headings, $1); }
       | LAYERS layers   { PUSH(tree->headings, $1); }
       | RULES rules     { PUSH(tree->headings, $1); APPEND(tree->rules, $2); }
       | TRANSFORM rules { PUSH(tree->headings, $1); APPEND(tree->transform, $2); }
       | WINS wins       { PUSH(tree->headings, $1); }
       | LEVELS levels   { PUSH(tree->headings, $1); }
       | TAGS tags       { PUSH(tree->headings, $1); }
       | MAPPINGS mappings { PUSH(tree->headings, $1); }
       ;

tags: %empty | tags some_words END_OF_LINE { PUSH(tree->tags, $2); };

mappings: %empty | mappings some_words END_OF_LINE { PUSH(tree->mappings, $2); };

words: %empty { $$ = (token_vec){0}; } | some_words;

some_words: WORD            { NEW_LIST($$, $1); }
          | some_words WORD { $$ = $1; PUSH($$, $2); }
          ;

ignored: %empty          { $$ = (token_vec){0}; }
       | ignored IGNORED { $$ = $1; PUSH($$, $2); }
       ;

objects: %empty | objects object { PUSH(tree->objects, $2); };

object: OBJECT        { $$ = (struct object_node){.name = $1}; }
      | object ALIAS  { $$ = $1; PUSH($$.aliases, $2); }
      | object COLOUR { $$ = $1; PUSH($$.colours, $2); }
      | object SPRITE_ROW  { $$ = $1; PUSH($$.rows, $2); }
      | object SPRITE_TEXT { $$ = $1; $$.text = $2.at; }
      | object CHANGE TEXT { $$ = $1; PUSH($$.changes, (struct option_node){$2, $3}); }
      | object PIXEL  {
            $$ = $1;
            PUSH($$.pixels, (struct pixel_node){$2.at.start, $2.name / 5, $2.name % 5});
        }
      | object BAD_COLOUR {
            $$ = $1;
            report_bad_colour(lexer->report, $2.at, lexer->names->all.at[$2.name].text);
        }
      ;

end: END_OF_LINE | ABANDONED;

legend: %empty
      | legend definition END_OF_LINE { PUSH(tree->legend, $2); }
      | legend definition ABANDONED
      | legend definition WORD end    { bad_legend(lexer, $3, "another name"); }
      | legend WORD EQUALS end        { bad_legend(lexer, $2, "'=' and a name"); }
      | legend WORD end               { bad_legend(lexer, $2, "'='"); }
      ;

definition: WORD EQUALS WORD { $$ = (struct legend_node){.name = $1}; PUSH($$.operands, $3); }
          | definition WORD WORD { $$ = $1; PUSH($$.operators, $2); PUSH($$.operands, $3); }
          ;

sounds: %empty
      | sounds some_words END_OF_LINE { PUSH(tree->sounds, $2); }
      | sounds some_words ABANDONED
      ;

layers: %empty | layers words END_OF_LINE { PUSH(tree->layers, $2); };

rules: %empty                         { $$ = (rule_nodes){0}; }
     | rules rule ignored END_OF_LINE { $$ = $1; $2.ignored = $3; PUSH($$, $2); }
     ;

rule: rule_items
    | rule_items open_part cell {
          $$ = $1;
          PUSH($2.cells, (struct cell_node){.words = $3});
          PUSH($$.items, $2);
      }
    ;

rule_items: RULE                    { $$ = (struct rule_node){.at = $1.at}; }
          | rule_items outside_word { $$ = $1; PUSH($$.items, (struct rule_item){.token = $2}); }
          | rule_items open_part cell CLOSE {
                $$ = $1;
                PUSH($2.cells, (struct cell_node){$3, $4});
                PUSH($$.items, $2);
            }
          ;

outside_word: WORD | BAR | CLOSE;

open_part: OPEN               { $$ = (struct rule_item){.token = $1}; }
         | open_part cell BAR { $$ = $1; PUSH($$.cells, (struct cell_node){$2, $3}); }
         ;

cell: %empty         { $$ = (token_vec){0}; }
    | cell cell_word { $$ = $1; PUSH($$, $2); }
    ;

cell_word: WORD | OPEN;

wins: %empty
    | wins words ignored END_OF_LINE { PUSH(tree->wins, (struct win_node){$2, $3}); }
    ;

levels: between_levels | after_level;

between_levels: %empty | levels separator;

after_level: between_levels rows { PUSH(tree->levels, $2); };

separator: BLANK
         | MESSAGE { PUSH(tree->levels, (struct level_node){.is_message = true, .message = $1.at}); }
         | COMMAND WORD TEXT {
               PUSH(tree->commands, (struct command_node){$1, $2, $3.at, tree->levels.count});
           }
         ;

rows: ROW          { $$ = (struct level_node){0}; PUSH($$.rows, $1); }
    | rows ROW     { $$ = $1; PUSH($$.rows, $2); }
    | rows IGNORED { $$ = $1; PUSH($$.ignored, $2); }
    ;

%%

void parse_file(struct report *report, struct names *names, int file, enum section first,
                struct tree *tree)
{
    struct lexer lexer;
    lexer_init(&lexer, report, names, file, first);
    grammar_parse(&lexer, tree);
}
