#include "studio/state.h"

void studio_init(struct studio *studio, const struct studio_options *options,
                 uint64_t search_memory)
{
    *studio = (struct studio){.options = *options, .search_memory = search_memory};
    pthread_mutex_init(&studio->file_mutex, NULL);
    pthread_mutex_init(&studio->play_mutex, NULL);
}

void end_playtest(struct playtest *playtest)
{
    pzs_play_free(playtest->play);
    pzs_game_free(playtest->game);
    *playtest = (struct playtest){0};
}

void studio_release(struct studio *studio)
{
    for (int i = 0; i < MAX_PLAYS; i++)
        end_playtest(&studio->plays[i]);
    pthread_mutex_destroy(&studio->file_mutex);
    pthread_mutex_destroy(&studio->play_mutex);
}
