AC_INIT([pzs], [0.1.0])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_SRCDIR([include/pzs.h])
AM_INIT_AUTOMAKE([foreign subdir-objects -Wall -Wno-portability])
AM_SILENT_RULES([yes])

: "${CFLAGS=-O2 -g}"
AC_PROG_CC
AM_PROG_AR
AC_PROG_RANLIB
AC_CHECK_TOOL([LD], [ld])
AC_CHECK_TOOL([OBJCOPY], [objcopy])
AC_SEARCH_LIBS([floor], [m])
AC_SEARCH_LIBS([pthread_create], [pthread])

AC_CHECK_HEADER([utf8proc.h], [], [AC_MSG_ERROR([utf8proc is missing (Debian: libutf8proc-dev)])])
AC_SEARCH_LIBS([utf8proc_category], [utf8proc], [],
               [AC_MSG_ERROR([utf8proc is missing (Debian: libutf8proc-dev)])])

dnl A tarball has the generated sources already.
AC_CHECK_PROG([RE2C], [re2c], [re2c], [false])
AC_CHECK_PROG([BISON], [bison], [bison], [false])
AC_CHECK_PROG([LOWDOWN], [lowdown], [lowdown], [false])
AS_IF([test "$LOWDOWN" = false && test ! -f "$srcdir/man/pzs.5"],
      [AC_MSG_ERROR([lowdown is missing (Debian: lowdown)])])
AS_IF([test "$RE2C" = false && test ! -f "$srcdir/src/lang/syntax/scan.c"],
      [AC_MSG_ERROR([re2c is missing (Debian: re2c)])])
AS_IF([test "$BISON" = false && test ! -f "$srcdir/src/lang/syntax/parser.c"],
      [AC_MSG_ERROR([bison is missing (Debian: bison)])])

AC_DEFUN([PZS_NEED_HEADER],
         [AC_CHECK_HEADER([$1], [], [AC_MSG_ERROR([$1 is missing (Debian: $2)$3])])])
PZS_NEED_HEADER([png.h], [libpng-dev])
PZS_NEED_HEADER([gif_lib.h], [libgif-dev])
PZS_NEED_HEADER([cjson/cJSON.h], [libcjson-dev])
PZS_NEED_HEADER([expat.h], [libexpat1-dev])
LIBS="-lexpat -lpng -lgif $LIBS"
AC_SEARCH_LIBS([dlopen], [dl])

dnl PZS_PART(name, NAME, description): a part that --disable-name leaves out.
AC_DEFUN([PZS_PART],
         [AC_ARG_ENABLE([$1], [AS_HELP_STRING([--disable-$1], [leave out $3])], [], [enable_$1=yes])
          AS_IF([test "$enable_$1" != no], [AC_DEFINE([WITH_$2])])
          AM_CONDITIONAL([WITH_$2], [test "$enable_$1" != no])])
PZS_PART([play], [PLAY], [the terminal player])
PZS_PART([learn], [LEARN], [the learner])
PZS_PART([studio], [STUDIO], [the studio])

dnl The parts open their libraries when they first run, so only the headers are needed here.
AS_IF([test "$enable_play" != no],
      [PZS_NEED_HEADER([curses.h], [libncurses-dev], [; or give --disable-play])])
AC_ARG_VAR([CODEMIRROR], [the folder of CodeMirror 5, which the studio embeds])
: "${CODEMIRROR:=/usr/share/javascript/codemirror}"
AS_IF([test "$enable_studio" != no],
      [PZS_NEED_HEADER([microhttpd.h], [libmicrohttpd-dev], [; or give --disable-studio])
       AS_IF([test ! -f "$CODEMIRROR/lib/codemirror.js"],
             [AC_MSG_ERROR([CodeMirror is missing (Debian: libjs-codemirror); or give --disable-studio])])])

dnl GCC's generic tuning copies vectors 16 bytes at a time, which makes the AVX2 kernel slower than
dnl the portable one. These flags change no instruction set.
usual_flags=$CFLAGS
AVX2_CFLAGS='-mtune=znver3 -mmove-max=256 -mstore-max=256'
CFLAGS="$CFLAGS $AVX2_CFLAGS"
AC_COMPILE_IFELSE([AC_LANG_PROGRAM()], [], [AVX2_CFLAGS=])
CFLAGS=$usual_flags
AC_SUBST([AVX2_CFLAGS])

PKG_CHECK_MODULES([CRITERION], [criterion], [have_criterion=yes], [have_criterion=no])
AM_CONDITIONAL([HAVE_CRITERION], [test "$have_criterion" = yes])

AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [treat warnings as errors])])
AS_IF([test "$enable_werror" = yes], [WERROR=-Werror])
AC_SUBST([WERROR])

AC_CONFIG_FILES([Makefile])
AC_OUTPUT
