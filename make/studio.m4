AC_ARG_VAR([CODEMIRROR], [the folder of CodeMirror 5, which the studio embeds])
: "${CODEMIRROR:=/usr/share/javascript/codemirror}"
AS_IF([test "$enable_studio" != no],
      [PZS_NEED_HEADER([microhttpd.h], [libmicrohttpd-dev], [; or give --disable-studio])
       PZS_NEED_HEADER([cjson/cJSON.h], [libcjson-dev], [; or give --disable-studio])
       AS_IF([test ! -f "$CODEMIRROR/lib/codemirror.js"],
             [AC_MSG_ERROR([CodeMirror is missing (Debian: libjs-codemirror); or give --disable-studio])])])
