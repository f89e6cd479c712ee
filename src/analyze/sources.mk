libpzs_a_SOURCES += \
	src/analyze/analyze.c \
	src/analyze/challenge.c \
	src/analyze/challenge.h \
	src/analyze/classes.c \
	src/analyze/dead_ends.c \
	src/analyze/dead_ends.h \
	src/analyze/difficulty.c \
	src/analyze/difficulty.h \
	src/analyze/drawing.c \
	src/analyze/explain.c \
	src/analyze/explanation.c \
	src/analyze/explanation.h \
	src/analyze/graph.c \
	src/analyze/graph.h \
	src/analyze/likeness.c \
	src/analyze/macro_moves.c \
	src/analyze/macro_moves.h \
	src/analyze/measures.c \
	src/analyze/measures.h \
	src/analyze/mechanics/live_rules.c \
	src/analyze/mechanics/live_rules.h \
	src/analyze/mechanics/signature.c \
	src/analyze/mechanics/trial.c \
	src/analyze/predictor.c \
	src/analyze/predictor.h \
	src/analyze/ridge.c
