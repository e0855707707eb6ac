/*
 * Threads. They call nothing of the host's: the calling thread stays out of the search, and polls.
 * With one member there is no thread, and the calling thread is that member.
 */
#ifndef DFJSP_CORE_TEAM_H
#define DFJSP_CORE_TEAM_H

#include <stdatomic.h>

#include "core/base/host.h"

typedef struct Team Team;

/* `host` is for that member to poll. It cannot allocate. */
typedef void TeamTask(void *shared, int member, Host *host);

/* With `in_turns`, members get the lock strictly one after another, so that results repeat. */
Team *team_new(Host *host, int size, bool in_turns);

/* Returns how many members ran: fewer if the system has no more threads to give. */
int team_run(Team *team, TeamTask *task, void *shared);

/* Stops and joins every thread. Whoever leaves team_run() by a long jump must call this. */
void team_disband(Team *team);

/* Nothing may poll between the two. */
void team_lock(Team *team, int member);
void team_unlock(Team *team, int member);

#endif
