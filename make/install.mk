# The installed libraries. libpzs.a, which the program and the tests link, shows every symbol; these
# are made from the same objects, and show only those that start with pzs_.
ABI = 0
SHARED = libpzs.so.$(ABI)
LIBRARIES_TO_INSTALL = lib/$(SHARED) lib/libpzs.a
all-local: $(LIBRARIES_TO_INSTALL)
CLEANFILES += $(LIBRARIES_TO_INSTALL) lib/libpzs.so lib/libpzs.o pzs.pc
EXTRA_DIST += make/exports.map make/pzs.pc.in debian

lib/$(SHARED): libpzs.a make/exports.map
	$(AM_V_CCLD)$(MKDIR_P) lib && $(CC) $(AM_CFLAGS) $(CFLAGS) $(LDFLAGS) -shared -o $@ \
	-Wl,-soname,$(SHARED),--version-script=$(srcdir)/make/exports.map,-Bsymbolic \
	-Wl,--whole-archive libpzs.a -Wl,--no-whole-archive $(LIBS) && ln -sf $(SHARED) lib/libpzs.so

lib/libpzs.a: libpzs.a
	$(AM_V_AR)$(MKDIR_P) lib && $(LD) -r -o lib/libpzs.o --whole-archive libpzs.a && \
	$(OBJCOPY) --wildcard --keep-global-symbol='pzs_*' lib/libpzs.o && \
	rm -f $@ && $(AR) crs $@ lib/libpzs.o

install-exec-local: $(LIBRARIES_TO_INSTALL)
	$(MKDIR_P) "$(DESTDIR)$(libdir)"
	$(INSTALL_DATA) $(LIBRARIES_TO_INSTALL) "$(DESTDIR)$(libdir)"
	ln -sf $(SHARED) "$(DESTDIR)$(libdir)/libpzs.so"
	test -n "$(DESTDIR)" || test "$$(id -u)" != 0 || ldconfig || true

# The page into which games are exported, if scripts/build-web has made it.
install-data-local:
	test ! -f $(srcdir)/build/player.html || { $(MKDIR_P) "$(DESTDIR)$(pkgdatadir)" && \
	$(INSTALL_DATA) $(srcdir)/build/player.html "$(DESTDIR)$(pkgdatadir)"; }

uninstall-local:
	rm -f "$(DESTDIR)$(pkgdatadir)/player.html"
	cd "$(DESTDIR)$(libdir)" && rm -f $(SHARED) libpzs.so libpzs.a

pkgconfigdir = $(libdir)/pkgconfig
nodist_pkgconfig_DATA = pzs.pc
pzs.pc: make/pzs.pc.in Makefile
	$(AM_V_GEN)sed -e 's|@libdir[@]|$(libdir)|' -e 's|@includedir[@]|$(includedir)|' \
	-e 's|@version[@]|$(VERSION)|' -e 's|@libs[@]|$(LIBS)|' $(srcdir)/make/pzs.pc.in >$@

dist_bin_SCRIPTS = scripts/pzs-parallel
bashdir = $(datadir)/bash-completion/completions
zshdir = $(datadir)/zsh/site-functions
dist_bash_DATA = completion/pzs
dist_zsh_DATA = completion/_pzs
