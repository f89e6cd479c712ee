AM_CPPFLAGS = -D_GNU_SOURCE -I$(srcdir)/include -I$(srcdir)/src -Isrc \
	-DDATA_FOLDER='"$(pkgdatadir)"'
AM_CFLAGS = -std=c17 -pthread -fPIC -fno-semantic-interposition \
	-Wall -Wextra -Wshadow -Wconversion -Wstrict-prototypes \
	-Wmissing-prototypes -Wno-psabi $(WERROR)

ARFLAGS = cr

EXTRA_DIST = LICENSE scripts
EXTRA_PROGRAMS =
CLEANFILES =
MAINTAINERCLEANFILES =

include make/library.mk
include make/program.mk
include make/data.mk
include make/studio.mk
include make/install.mk
include make/python.mk
include make/tests.mk
include make/bench.mk
