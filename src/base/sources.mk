libpzs_a_SOURCES += \
	src/base/bits.h \
	src/base/chance.c \
	src/base/chance.h \
	src/base/clock.h \
	src/base/hash.h \
	src/base/json.c \
	src/base/json.h \
	src/base/memory.c \
	src/base/memory.h \
	src/base/parallel_for.c \
	src/base/parallel_for.h \
	src/base/recode.c \
	src/base/recode.h \
	src/base/region.c \
	src/base/region.h \
	src/base/resources.c \
	src/base/resources.h \
	src/base/status.c \
	src/base/text.c \
	src/base/text.h \
	src/base/thread_pool.c \
	src/base/thread_pool.h
