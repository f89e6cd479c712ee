/* What is installed beside the program: the libraries, their examples, and shell completion. */
#include "support.h"

#define LIBRARIES BUILD_DIR "/lib"
#define COMPILE COMPILER " -I" SOURCE_DIR "/include "
#define WITH_SHARED " -L" LIBRARIES " -Wl,-rpath," LIBRARIES " -lpzs"

Test(install, the_libraries_export_just_what_the_headers_declare)
{
    const char *declared = shell("echo '#include <pzs.h>' | " COMPILE "-E -P - | "
                                 "grep -o 'pzs_[a-z_]*(' | tr -d '(' | sort -u")
                               .out;
    const char *list = "nm --defined-only %s | awk 'NF == 3 { print $3 }' | sort";
    EXPECT_HAS(declared, "pzs_batch_step\n");
    cr_expect_str_eq(shell(formatted(list, "-D " LIBRARIES "/libpzs.so")).out, declared);
    cr_expect_str_eq(shell(formatted(list, "-g " LIBRARIES "/libpzs.a")).out, declared);
}

Test(install, the_library_never_prints_or_exits)
{
    const char *used = shell("nm -u " LIBRARIES "/libpzs.a").out;
    EXPECT_HAS(used, " calloc\n");
    static const char *const barred[] = {"stdout", "stderr", "printf", "puts",   "perror",
                                         "exit",   "_exit",  "abort",  "signal", "setlocale"};
    for (int i = 0; i < COUNT_OF(barred); i++)
        cr_expect_null(strstr(used, formatted(" %s\n", barred[i])), "it uses %s", barred[i]);
}

/* Variables that can be written lie in these sections. A sanitizer adds some, with reserved names.
 */
Test(install, the_library_has_no_global_state)
{
    const char *symbols =
        shell("objdump -t " LIBRARIES "/libpzs.a | tee symbols | awk "
              "'/ (\\.t?bss|\\.t?data|\\.data\\.rel|\\.data\\.rel\\.local)\\t/ && "
              "$NF !~ /^[_.]/ { print $NF }'")
            .out;
    cr_expect_str_eq(symbols, "");
    EXPECT_HAS(read_text("symbols"), " pzs_compile\n");
}

Test(install, the_c_example_runs_with_either_library)
{
    static const char *const links[] = {WITH_SHARED, " " LIBRARIES "/libpzs.a " LIBRARY_LIBS};
    for (int i = 0; i < COUNT_OF(links); i++) {
        struct outcome_of_run run = shell(formatted(
            COMPILE
            "$E/embed/solve.c %s -o solve && ./solve $E/sokoban.pzs won.png && head -c 4 won.png",
            links[i]));
        cr_expect_eq(run.status, 0, "%s", run.err);
        EXPECT_HAS(run.out, "the clone has won, and the original has not\n\x89PNG");
    }
}

Test(install, the_librarys_manual_page_has_an_example_that_runs)
{
    const char *start = strstr(read_text(SOURCE_DIR "/man/libpzs.3"), ".SH EXAMPLES");
    start = strstr(start, "#include");
    write_text("example.c",
               from_roff(formatted("%.*s", (int)(strstr(start, ".EE") - start), start)));
    struct outcome_of_run run =
        shell(COMPILE "example.c" WITH_SHARED " -o example && ./example <$E/sokoban.pzs");
    cr_expect_eq(run.status, 0, "%s", run.err);
    EXPECT_HAS(run.out, "difficulty ");
}

Test(install, both_shells_complete_commands_flags_and_choices)
{
    static const char *const cases[][2] = {{"tra", "transform"},
                                           {"solve --alg", "--algorithm"},
                                           {"generate --method far", "farthest"}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        const char *bash =
            shell(
                formatted("bash -c '. " SOURCE_DIR "/completion/pzs; COMP_WORDS=(pzs %s); "
                          "COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _pzs pzs; echo ${COMPREPLY[*]}'",
                          cases[i][0]))
                .out;
        const char *zsh =
            shell(formatted("zsh -fc 'compadd() { print -l -- ${(M)@:#$PREFIX*} }; words=(pzs %s); "
                            "CURRENT=$#words PREFIX=$words[-1]; . " SOURCE_DIR "/completion/_pzs'",
                            cases[i][0]))
                .out;
        cr_expect_str_eq(bash, formatted("%s\n", cases[i][1]));
        cr_expect_str_eq(zsh, bash);
    }
}
