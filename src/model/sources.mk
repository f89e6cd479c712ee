libpzs_a_SOURCES += \
	src/model/counts.c \
	src/model/counts.h \
	src/model/goals.c \
	src/model/goals.h \
	src/model/matching.c \
	src/model/matching.h \
	src/model/model.c \
	src/model/model.h \
	src/model/motion.c \
	src/model/motion.h \
	src/model/observed.c \
	src/model/observed.h \
	src/model/proved.c \
	src/model/proved.h \
	src/model/push_count.c \
	src/model/push_count.h \
	src/model/push_experiment.c \
	src/model/push_experiment.h \
	src/model/push_goals.c \
	src/model/push_learning.c \
	src/model/push_proof.c \
	src/model/push_puzzle.c \
	src/model/push_puzzle.h
