libpzs_a_SOURCES += \
	src/model/model.c \
	src/model/model.h \
	src/model/observed.c \
	src/model/observed.h \
	src/model/proved.c \
	src/model/proved.h
