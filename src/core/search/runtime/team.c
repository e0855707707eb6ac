#include "core/search/runtime/team.h"

#include <pthread.h>
#include <setjmp.h>
#include <signal.h>
#include <time.h>

#define POLL_NANOSECONDS 2000000
#define STACK_BYTES (512 * 1024)

typedef struct Member {
    Host host; /* first, so that its callback can find the member */
    Team *team;
    int number;
    pthread_t thread;
    jmp_buf exit;
    bool running;
} Member;

struct Team {
    Host *host;
    Member *members;
    int size;
    int started;
    bool in_turns;
    TeamTask *task;
    void *shared;
    atomic_bool cancelled;

    pthread_mutex_t mutex;
    pthread_cond_t turn_passed;
    pthread_cond_t member_left;
    int turn;
    int running;
};

Team *team_new(Host *host, int size, bool in_turns)
{
    Team *team = NEW(host, Team, 1);

    team->host = host;
    team->members = NEW(host, Member, size);
    team->size = size;
    team->in_turns = in_turns;
    return team;
}

static void poll_member(Host *host)
{
    Member *member = (Member *)host;

    if (atomic_load_explicit(&member->team->cancelled, memory_order_relaxed))
        longjmp(member->exit, 1);
}

static void pass_turn(Team *team)
{
    for (int i = 0; i < team->size; i++) {
        team->turn = (team->turn + 1) % team->size;
        if (team->members[team->turn].running)
            break;
    }
    pthread_cond_broadcast(&team->turn_passed);
}

void team_lock(Team *team, int member)
{
    if (team->started == 0)
        return;
    pthread_mutex_lock(&team->mutex);
    while (team->in_turns && team->turn != member)
        pthread_cond_wait(&team->turn_passed, &team->mutex);
}

void team_unlock(Team *team, int member)
{
    if (team->started == 0)
        return;
    if (team->in_turns)
        pass_turn(team);
    pthread_mutex_unlock(&team->mutex);
}

static void *run_member(void *argument)
{
    Member *member = argument;
    Team *team = member->team;

    /* Wait until the team is complete. */
    pthread_mutex_lock(&team->mutex);
    pthread_mutex_unlock(&team->mutex);
    if (setjmp(member->exit) == 0)
        team->task(team->shared, member->number, &member->host);

    pthread_mutex_lock(&team->mutex);
    member->running = false;
    team->running--;
    if (team->turn == member->number)
        pass_turn(team);
    pthread_cond_signal(&team->member_left);
    pthread_mutex_unlock(&team->mutex);
    return NULL;
}

/* Signals are the host's, so the threads start with all of them blocked. */
static void start_threads(Team *team)
{
    pthread_attr_t attributes;
    pthread_condattr_t steady;
    sigset_t all, before;

    pthread_mutex_init(&team->mutex, NULL);
    pthread_condattr_init(&steady);
    pthread_condattr_setclock(&steady, CLOCK_MONOTONIC);
    pthread_cond_init(&team->turn_passed, &steady);
    pthread_cond_init(&team->member_left, &steady);
    pthread_condattr_destroy(&steady);
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    sigfillset(&all);

    pthread_sigmask(SIG_SETMASK, &all, &before);
    pthread_mutex_lock(&team->mutex);
    for (int i = 0; i < team->size; i++) {
        Member *member = &team->members[i];

        *member = (Member){.host.poll = poll_member, .team = team, .number = i, .running = true};
        if (pthread_create(&member->thread, &attributes, run_member, member) != 0) {
            member->running = false;
            break;
        }
        team->running = ++team->started;
    }
    pthread_mutex_unlock(&team->mutex);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    pthread_attr_destroy(&attributes);
}

static bool wait_a_moment(Team *team)
{
    struct timespec until;

    clock_gettime(CLOCK_MONOTONIC, &until);
    until.tv_nsec += POLL_NANOSECONDS;
    until.tv_sec += until.tv_nsec / 1000000000;
    until.tv_nsec %= 1000000000;
    pthread_mutex_lock(&team->mutex);
    if (team->running > 0)
        pthread_cond_timedwait(&team->member_left, &team->mutex, &until);
    bool busy = team->running > 0;
    pthread_mutex_unlock(&team->mutex);
    return busy;
}

int team_run(Team *team, TeamTask *task, void *shared)
{
    team->task = task;
    team->shared = shared;
    if (team->size > 1)
        start_threads(team);

    int started = team->started;
    if (started == 0) {
        task(shared, 0, team->host);
        return 1;
    }
    while (wait_a_moment(team))
        team->host->poll(team->host);
    team_disband(team);
    return started;
}

void team_disband(Team *team)
{
    if (team->started == 0)
        return;
    atomic_store(&team->cancelled, true);
    for (int i = 0; i < team->started; i++)
        pthread_join(team->members[i].thread, NULL);
    team->started = 0;
    pthread_cond_destroy(&team->member_left);
    pthread_cond_destroy(&team->turn_passed);
    pthread_mutex_destroy(&team->mutex);
}
