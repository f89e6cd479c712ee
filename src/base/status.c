#include "base/memory.h"
#include "pzs.h"

const char *pzs_version(void)
{
    return PACKAGE_VERSION;
}

const char *pzs_status_text(pzs_status status)
{
    static const char *const texts[] = {
        [PZS_OK] = "no error",
        [PZS_NO_MEMORY] = "out of memory",
        [PZS_BAD_ARGUMENT] = "an argument is out of range",
        [PZS_UNPLAYABLE] = "the game's errors leave nothing to run",
        [PZS_ENDLESS_AGAIN] = "its 'again' turns never end",
        [PZS_MOVE_TOO_LONG] = "it has not ended within the limits on 'again' turns and on work",
        [PZS_STOPPED] = "stopped before the end",
        [PZS_INTERNAL_ERROR] = "internal error; please report it with the game",
    };
    return (unsigned)status < (unsigned)COUNT_OF(texts) ? texts[status] : "unknown status";
}

void pzs_string_free(char *string)
{
    memory_free(string);
}
