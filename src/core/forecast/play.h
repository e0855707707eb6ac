/* One play of the shop, from now until its real jobs are done. */
#ifndef DFJSP_CORE_PLAY_H
#define DFJSP_CORE_PLAY_H

#include "core/forecast/floor.h"

Play play_new(Host *host, const Script *script);

/* Gives `ends` the end of each real job, or NEVER. It allocates nothing. */
void play_shop(Play *play, Host *host, Luck luck, Time *ends);

#endif
