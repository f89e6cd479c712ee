pzs_SOURCES += \
	src/cli/answer.c \
	src/cli/answer.h \
	src/cli/arguments.c \
	src/cli/arguments.h \
	src/cli/cli.h \
	src/cli/commands/analyze.c \
	src/cli/commands/analyze.h \
	src/cli/commands/analyze_fit.c \
	src/cli/commands/analyze_order.c \
	src/cli/commands/analyze_print.c \
	src/cli/commands/analyze_times.c \
	src/cli/commands/check.c \
	src/cli/commands/generate.c \
	src/cli/commands/generate_output.c \
	src/cli/commands/generate_output.h \
	src/cli/commands/merge.c \
	src/cli/commands/merge.h \
	src/cli/commands/merge_read.c \
	src/cli/commands/render.c \
	src/cli/commands/run.c \
	src/cli/commands/runs.c \
	src/cli/commands/runs.h \
	src/cli/commands/solve.c \
	src/cli/commands/studio.c \
	src/cli/commands/swap.c \
	src/cli/commands/swap.h \
	src/cli/commands/swap_table.c \
	src/cli/commands/transform.c \
	src/cli/commands/transform_flags.c \
	src/cli/commands/transform_flags.h \
	src/cli/csv.c \
	src/cli/csv.h \
	src/cli/jobs.c \
	src/cli/jobs.h \
	src/cli/level_sheet.c \
	src/cli/level_sheet.h \
	src/cli/load.c \
	src/cli/load.h \
	src/cli/main.c \
	src/cli/moves.c \
	src/cli/moves.h \
	src/cli/output.c \
	src/cli/output.h \
	src/cli/program_input.c \
	src/cli/program_input.h \
	src/cli/shard.c \
	src/cli/shard.h \
	src/cli/sheet.c \
	src/cli/sheet.h \
	src/cli/solutions.c \
	src/cli/solutions.h \
	src/cli/suggestions.c \
	src/cli/suggestions.h

if WITH_PLAY
pzs_SOURCES += \
	src/cli/commands/play.c \
	src/cli/play/advice.c \
	src/cli/play/advice.h \
	src/cli/play/board_view.c \
	src/cli/play/board_view.h \
	src/cli/play/canvas.c \
	src/cli/play/canvas.h \
	src/cli/play/controls.c \
	src/cli/play/controls.h \
	src/cli/play/progress.c \
	src/cli/play/progress.h \
	src/cli/play/record.c \
	src/cli/play/record.h \
	src/cli/play/scenes.c \
	src/cli/play/scenes.h \
	src/cli/play/session.c \
	src/cli/play/session.h \
	src/cli/play/terminal.c \
	src/cli/play/terminal.h \
	src/cli/play/watch.c \
	src/cli/play/watch.h
else
pzs_SOURCES += src/cli/play/absent.c
endif
