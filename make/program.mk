# The program pzs.
bin_PROGRAMS = pzs
pzs_LDADD = libpzs.a -lcjson
pzs_SOURCES = \
	src/cli/analyze.c src/cli/analyze.h src/cli/analyze_fit.c src/cli/analyze_order.c \
	src/cli/analyze_print.c src/cli/analyze_times.c src/cli/answer.c src/cli/answer.h \
	src/cli/arguments.c src/cli/arguments.h src/cli/check.c src/cli/cli.h src/cli/csv.c \
	src/cli/csv.h src/cli/generate.c src/cli/generate_output.c src/cli/generate_output.h \
	src/cli/jobs.c src/cli/jobs.h src/cli/load.c src/cli/load.h src/cli/main.c src/cli/merge.c \
	src/cli/merge.h src/cli/merge_read.c src/cli/moves.c src/cli/moves.h src/cli/output.c \
	src/cli/output.h src/cli/program_input.c src/cli/program_input.h src/cli/render.c \
	src/cli/run.c src/cli/runs.c src/cli/runs.h src/cli/shard.c src/cli/shard.h \
	src/cli/sheet.c src/cli/sheet.h src/cli/solutions.c src/cli/solutions.h src/cli/solve.c \
	src/cli/studio.c src/cli/suggestions.c src/cli/suggestions.h src/cli/swap.c src/cli/swap.h \
	src/cli/swap_table.c src/cli/transform.c src/cli/transform_flags.c \
	src/cli/transform_flags.h

if WITH_PLAY
pzs_SOURCES += \
	src/cli/play.c src/cli/play/advice.c src/cli/play/advice.h src/cli/play/board_view.c \
	src/cli/play/board_view.h src/cli/play/canvas.c src/cli/play/canvas.h \
	src/cli/play/controls.c src/cli/play/controls.h src/cli/play/progress.c \
	src/cli/play/progress.h src/cli/play/record.c src/cli/play/record.h src/cli/play/scenes.c \
	src/cli/play/scenes.h src/cli/play/session.c src/cli/play/session.h \
	src/cli/play/terminal.c src/cli/play/terminal.h src/cli/play/watch.c src/cli/play/watch.h
else
pzs_SOURCES += src/cli/play/absent.c
endif

nodist_pzs_SOURCES = src/cli/sokoban_text.c
CLEANFILES += src/cli/sokoban_text.c
src/cli/sokoban_text.c: examples/sokoban.pzs
	$(AM_V_GEN)$(MKDIR_P) src/cli && { echo 'const unsigned char sokoban_text[] = {'; \
	od -An -v -tu1 $(srcdir)/examples/sokoban.pzs | sed 's/[0-9][0-9]*/&,/g'; echo '0};'; } > $@
